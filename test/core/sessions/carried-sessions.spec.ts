import { Controller, Get, HttpCode, Inject, Post, Req, Res, UseGuards } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import {
  PasskeyAccountService,
  PasskeyCeremonies,
  PasskeyModule,
  PasskeyService,
  RequirePasskey,
} from 'nestjs-passkey';
import { adjustablePolicy, newEmail, useAccountApp } from '../../support/accounts.js';
import { BASE_OPTIONS, useApp, withApp } from '../../support/app.js';
import { CARRIED_LOGIN, sessionIn } from '../../support/carried-login.js';
import { bodyOf, cookiesOf, expectRefusal, newDevice, ORIGIN } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { jwt, JwtAuthGuard } from '../../support/jwt.js';
import { memorySessions } from '../../support/memory-sessions.js';
import { User } from '../../support/user.entity.js';

const PAST_TOKEN_TTL_MS = 13 * 3_600_000;

@Controller()
class AppController {
  constructor(@Inject(PasskeyCeremonies) private ceremonies) {}

  @RequirePasskey({ maxAgeMs: 60_000 }) @Get('vault') vault() {}
  @RequirePasskey({ ifEnrolled: true }) @Get('if-enrolled') ifEnrolled() {}
  @RequirePasskey({ userVerified: true }) @Get('pin') pin() {}
  @UseGuards(JwtAuthGuard) @RequirePasskey() @Post('pay') pay() {}

  @Post('verify-without-guard')
  @HttpCode(200)
  async verifyWithoutGuard(@Req() request, @Res({ passthrough: true }) response) {
    const signedInAs = jwt.verify(request.headers.authorization.split(' ')[1]).id;
    await this.ceremonies.finishVerification(request.body, { request, response, signedInAs });
  }

  @UseGuards(JwtAuthGuard)
  @Post('own-verify')
  @HttpCode(200)
  async verify(@Req() request, @Res({ passthrough: true }) response) {
    const exchange = { request, response, signedInAs: request.user.id };
    return { proof: (await this.ceremonies.finishVerification(request.body, exchange)).proof };
  }
}

const base = { engine: SQLITE, users: User, module: { controllers: [AppController] } };

describeOnEachStorage("a session that the app's login carries", (engine) => {
  const banned = new Set();
  const { rules, AdjustablePolicy } = adjustablePolicy();
  const app = useAccountApp({
    ...base,
    engine,
    options: {
      ...CARRIED_LOGIN,
      policies: [AdjustablePolicy],
      isActive: ({ id }) => !banned.has(id),
    },
  });
  const passkeys = () => app.nest.get(PasskeyService);
  const accounts = () => app.nest.get(PasskeyAccountService);

  it('passes the guard with one query, until a route asks for a more recent passkey', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    expect(await app.countStatements(async () => bodyOf(await app.get('/vault', { token })))).toBe(
      1,
    );
    advanceClock(61_000);
    bodyOf(await app.get('/me', { token }));
    const proof = await app.answer(await app.get('/vault', { token }), person);
    bodyOf(await app.get('/vault', { token, proof }));
  });

  it('is stored nowhere, and holds no address or user agent', async () => {
    const person = await app.enrol();
    const before = await app.rows(['tokens']);
    const session = sessionIn(await app.login(person));
    expect(await app.rows(['tokens'])).toEqual(before);
    expect(session).toEqual({
      userId: String(person.id),
      passkeyId: person.passkey.id,
      stamp: expect.any(String),
      userVerified: true,
      verifiedAt: expect.any(Number),
      expiresAt: session.verifiedAt + 12 * 3_600_000,
    });
  });

  it.each([undefined, null])("may be %s, which makes the login the app's own", async (passkey) => {
    const person = await app.enrol();
    const token = jwt.sign({ id: person.id, passkey });
    bodyOf(await app.get('', { token }));
    expectRefusal(await app.get('/me', { token }), 403, 'passkey_required');
  });

  it('still signs in once it has expired, and a proof answers for it', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    advanceClock(PAST_TOKEN_TTL_MS);
    expect(await passkeys().isSessionValid(sessionIn(token))).toBe(true);
    bodyOf(await app.get('', { token }));
    expectRefusal(await app.post('register/options', {}, { token }), 403, 'passkey_required');
    const proof = await app.answer(await app.get('/me', { token }), person);
    bodyOf(await app.get('/me', { token, proof }));
  });

  describe.each([
    ['before it expires', 0],
    ['after it has expired', PAST_TOKEN_TTL_MS],
  ])('%s', (_, elapsedMs) => {
    it.each([
      ['its passkey is deleted', (person) => passkeys().remove(person, person.passkey)],
      ['its passkey is disabled', (person) => passkeys().disable(person, person.passkey)],
      ['revokeSessions', (person) => passkeys().revokeSessions(person)],
      ['endSessions', (person) => accounts().endSessions(person)],
      ['lockDown', (person) => accounts().lockDown(person, { except: [person.passkey] })],
    ])('is refused everywhere after: %s', async (_, end) => {
      const person = await app.enrol();
      const token = await app.login(person);
      await end(person);
      advanceClock(elapsedMs);
      expect(await passkeys().isSessionValid(sessionIn(token))).toBe(false);
      for (const path of ['/me', '/if-enrolled', ''])
        await app.refuses(() => app.get(path, { token }), 401, 'unauthenticated');
      for (const path of ['/pay', 'register/options'])
        await app.refuses(() => app.post(path, {}, { token }), 401, 'unauthenticated');
    });
  });

  it('is not rescued by a proof once it has ended', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    await passkeys().revokeSessions(person);
    const proof = await app.prove(person);
    expectRefusal(await app.get('/me', { token, proof }), 401, 'unauthenticated');
  });

  it("is refused in another user's login", async () => {
    const [person, other] = [await app.enrol(), await app.signUp()];
    const token = jwt.sign({ id: other.id, passkey: sessionIn(await app.login(person)) });
    expectRefusal(await app.get('', { token }), 401, 'unauthenticated');
  });

  it('is refused if any field is missing or damaged, and the log says why, once', async () => {
    const person = await app.enrol();
    const session = sessionIn(await app.login(person));
    const damaged = [
      ...Object.keys(session).flatMap((key) => [
        { ...session, [key]: undefined },
        { ...session, [key]: [session[key]] },
      ]),
      ...[2 ** 40, -1, 1.5].map((passkeyId) => ({ ...session, passkeyId })),
      ...[JSON.stringify(session), {}, [], '', 0, false, true],
    ];
    for (const passkey of damaged) {
      const token = jwt.sign({ id: person.id, passkey });
      expectRefusal(await app.get('', { token }), 401, 'unauthenticated');
      expect(await passkeys().isSessionValid(passkey)).toBe(false);
    }
    expect(await passkeys().isSessionValid(undefined)).toBe(false);
    expect(app.logs.filter((line) => line.includes('sessionFromLogin returned'))).toHaveLength(1);
  });

  it('does not count while its user is inactive', async () => {
    const person = await app.enrol();
    const token = await app.login(person);
    banned.add(person.id);
    expect(await passkeys().isSessionValid(sessionIn(token))).toBe(false);
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
    banned.delete(person.id);
    expect(await passkeys().isSessionValid(sessionIn(token))).toBe(true);
  });

  it('never stands in the way of a login, a logout, a sign-up, a recovery or a link once it has ended', async () => {
    const person = await app.enrol();
    const ended = await app.login(person);
    const { codes } = bodyOf(await app.post('recovery-codes', {}, { token: ended }));
    await passkeys().revokeSessions(person);
    const as = { 'x-app-token': ended };
    expectRefusal(await app.get('', as), 401, 'unauthenticated');

    bodyOf(await app.post('login', await app.sign(person), as));
    bodyOf(await app.post('logout', {}, as), 204);
    bodyOf(await app.post('signup', { email: newEmail() }, as), 202);
    bodyOf(await app.post('recover', { email: person.email }, as), 202);
    const recovery = await app.post('recover/code', { email: person.email, code: codes[0] }, as);
    const withLink = { ...as, token: bodyOf(recovery).enrollment_token };
    const credential = await app.create({ device: newDevice() }, undefined, withLink);
    const { token } = bodyOf(await app.post('register', { ...credential, login: true }, withLink));
    bodyOf(await app.get('/me', { token }));
  });

  it('adds no passkey if it ends while its request is in flight', async () => {
    const person = await app.enrol();
    const send = await app.prepare(await app.login(person));
    rules.registration = () => passkeys().revokeSessions(person);
    expectRefusal(await send(), 401, 'unauthenticated');
    expect(await passkeys().list(person)).toHaveLength(1);
  });

  it.each([
    ['DELETE', 'sessions'],
    ['POST', 'lock-down'],
  ])("ends with all others at %s /%s, the caller's too", async (method, path) => {
    const person = await app.enrol();
    const [thief, token] = [await app.login(person), await app.login(person)];
    bodyOf(await app.send(method, path, undefined, { token }), 204);
    for (const each of [thief, token])
      expect(await passkeys().isSessionValid(sessionIn(each))).toBe(false);
    bodyOf(await app.get('/me', { token: await app.login(person) }));
  });
});

describe('with sessionFromLogin', () => {
  const { rules, AdjustablePolicy } = adjustablePolicy();

  it('an expired session adds no passkey if it ends while its request is in flight', () => {
    const options = { ...CARRIED_LOGIN, policies: [AdjustablePolicy], stepUpToManage: false };
    return withApp({ ...base, options }, async (app) => {
      const person = await app.enrol();
      const token = await app.login(person);
      advanceClock(PAST_TOKEN_TTL_MS);
      const credential = await app.create({ device: newDevice() }, undefined, { token });
      rules.registration = () => app.nest.get(PasskeyService).revokeSessions(person);
      expectRefusal(await app.post('register', credential, { token }), 401, 'unauthenticated');
    });
  });

  it('a login that carries a session never vouches for a PIN, whatever the app says', () =>
    withApp(
      { ...base, options: { ...CARRIED_LOGIN, isLoginWithoutPasskey: () => true } },
      async (app) => {
        const person = await app.enrol({ userVerified: false });
        const token = await app.login(person, { userVerified: false });
        const vouchWith = async (as, path = 'verify') => {
          bodyOf(await app.post(path, await app.sign(person), as));
          return (await app.stored(person.passkey)).uvInitialized;
        };
        for (const change of [
          () => undefined,
          () => advanceClock(PAST_TOKEN_TTL_MS),
          () => app.nest.get(PasskeyService).revokeSessions(person),
        ]) {
          await change();
          expect(await vouchWith({ token })).toBe(false);
          expect(await vouchWith({ token }, '/own-verify')).toBe(false);
          expect(await vouchWith({ token }, '/verify-without-guard')).toBe(false);
        }
        expect(await vouchWith({ token: person.jwt })).toBe(true);
      },
    ));

  it('an unsafe request with cookies must come from the site, also without cookie mode', () =>
    withApp({ ...base, options: CARRIED_LOGIN }, async (app) => {
      const token = await app.login(await app.enrol());
      const [cookie, origin] = ['login=1', 'https://evil.example'];
      for (const path of ['/pay', 'register/options', 'lock-down'])
        await app.refuses(
          () => app.post(path, {}, { token, cookie, origin }),
          401,
          'origin_mismatch',
        );
      bodyOf(await app.post('/pay', {}, { token, cookie, origin: ORIGIN }), 201);
      bodyOf(await app.post('/pay', {}, { token, origin }), 201);
      bodyOf(await app.get('/me', { token, cookie, origin }));
    }));

  it("a session from another site is the app's own login there, which a proof answers", () => {
    const relyingParty = ({ hostname }) => ({ origins: [`https://${hostname}`] });
    return withApp({ ...base, options: { ...CARRIED_LOGIN, relyingParty } }, async (app) => {
      app.headers = { host: 'one.example' };
      const person = await app.enrol();
      const token = await app.login(person);
      app.headers = { host: 'two.example' };
      expectRefusal(await app.get('/me', { token }), 403, 'passkey_required');
      expectRefusal(await app.post('register/options', {}, { token }), 403, 'passkey_required');
      await app.register(
        person,
        {},
        {
          token: await app.nest
            .get(PasskeyService)
            .createEnrollment(person, { rpId: 'two.example' }),
        },
      );
      bodyOf(await app.get('/me', { token, proof: await app.prove(person) }));
    });
  });

  it('it may be async and gets the request, and its failure is no 401', () => {
    const sessionFromLogin = async ({ passkey }, { headers }) => {
      if (headers['x-outage']) throw new Error('The session table is down.');
      return passkey;
    };
    return withApp({ ...base, options: { ...CARRIED_LOGIN, sessionFromLogin } }, async (app) => {
      const token = await app.login(await app.enrol());
      bodyOf(await app.get('/me', { token }));
      bodyOf(await app.get('/me', { token, 'x-outage': '1' }), 500);
    });
  });

  it('a cookie from before the option works until a login replaces it, which sets none of ours', () =>
    withApp({ ...base, options: { cookie: true } }, async (before) => {
      const [person, next] = [await before.enrol(), await before.enrol()];
      const cookie = cookiesOf(await before.post('login', await before.sign(person)));
      const options = { ...CARRIED_LOGIN, cookie: true };
      await withApp({ ...base, options, database: before.database }, async (app) => {
        bodyOf(await app.get('/me', { cookie }));
        const login = await app.post('login', await app.sign(next), { cookie });
        expect(login.headers['set-cookie']).toEqual([expect.stringMatching(/passkey=; Max-Age=0/)]);
        expectRefusal(await app.get('/me', { cookie }), 401, 'unauthenticated');
        expect(
          (await app.post('login', await app.sign(next))).headers['set-cookie'],
        ).toBeUndefined();
      });
    }));

  it.each([
    [{ loginResponse: undefined }, 'sessionFromLogin needs loginResponse'],
    [{ authGuards: [] }, 'sessionFromLogin needs authGuards'],
    [{ sessions: memorySessions().MemorySessions }, 'takes the place of a sessions class'],
  ])('start-up stops with %j', (change, message) =>
    expect(
      withApp({ ...base, options: { ...CARRIED_LOGIN, ...change } }, () => {}),
    ).rejects.toThrow(message),
  );

  it('POST /lock-down exists only if the factory returns the option', async () => {
    const { authGuards, ...settings } = BASE_OPTIONS;
    let added;
    const useFactory = () => ({ ...settings, ...added });
    const passkeyModule = PasskeyModule.forRootAsync({ users: User, authGuards, useFactory });
    for (added of [{}, CARRIED_LOGIN, {}]) {
      await withApp({ ...base, passkeyModule }, async (app) => {
        const isOn = added === CARRIED_LOGIN;
        const { paths } = SwaggerModule.createDocument(app.nest, new DocumentBuilder().build());
        expect('/api/passkeys/lock-down' in paths).toBe(isOn);
        expect((await app.post('lock-down')).status).toBe(isOn ? 401 : 404);
      });
    }
  });
});

describe("a refreshed JWT from the app's sessions class", () => {
  class RefreshedSessions {
    issue = async (passkey) => jwt.sign({ id: passkey.userId, passkey });
    resolve = async (token) => jwt.decode(token ?? '')?.passkey;
  }
  const options = { sessions: RefreshedSessions, isLoginWithoutPasskey: () => true };
  const app = useApp({ ...base, options });
  const signInAndWait = async (settings?) => {
    const person = await app.enrol(settings);
    const token = await app.login(person, settings);
    advanceClock(PAST_TOKEN_TTL_MS);
    return { person, token };
  };

  it("is the app's own login once its session has expired, and a proof answers for it", async () => {
    const { person, token } = await signInAndWait();
    bodyOf(await app.get('', { token }));
    const proof = await app.answer(await app.get('/me', { token }), person);
    bodyOf(await app.get('/me', { token, proof }));
  });

  it("signs nobody in if the app's guards refuse it, or take it for another user", async () => {
    const [{ token }, other] = [await signInAndWait(), await app.signUp()];
    for (const appToken of ['refused', other.jwt])
      expectRefusal(await app.get('', { token, 'x-app-token': appToken }), 401, 'unauthenticated');
  });

  it('is refused once its passkey is gone, also after it has expired', async () => {
    const { person, token } = await signInAndWait();
    await app.nest.get(PasskeyService).removeAll(person);
    await app.refuses(() => app.post('register/options', {}, { token }), 401, 'unauthenticated');
  });

  it.each(['verify', '/own-verify'])('does not vouch for a PIN at %s', async (path) => {
    const { person, token } = await signInAndWait({ userVerified: false });
    bodyOf(await app.post(path, await app.sign(person), { token }));
    expect((await app.stored(person.passkey)).uvInitialized).toBe(false);
  });
});

describe("an expired session in the store of the app's sessions class", () => {
  const stored = new Map();
  class StoredSessions {
    async issue(session) {
      const token = jwt.sign({ id: session.userId, jti: session.id });
      stored.set(token, session);
      return token;
    }
    resolve = async (token) => stored.get(token);
    revoke = async (token) => void stored.delete(token);
    list = async (userId) => [...stored.values()].filter((session) => session.userId === userId);
    async end(ended) {
      for (const [token, session] of stored) if (session === ended) stored.delete(token);
    }
  }
  const app = useAccountApp({ ...base, options: { sessions: StoredSessions } });

  it("ends with all others, and at a logout, because the app's guard may still accept it", async () => {
    const person = await app.enrol();
    const [stolen, token] = [await app.login(person), await app.login(person)];
    advanceClock(PAST_TOKEN_TTL_MS);
    bodyOf(
      await app.send('DELETE', 'sessions', undefined, { token, proof: await app.prove(person) }),
      204,
    );
    expect([stored.has(stolen), stored.has(token)]).toEqual([false, true]);
    bodyOf(await app.post('logout', {}, { token }), 204);
    expect(stored.has(token)).toBe(false);
  });
});

it("an exception filter gets an ended session's refusal under the name PasskeyError", () => {
  const filter = {
    catch: ({ name }, host) => host.switchToHttp().getResponse().status(401).json({ name }),
  };
  const configure = (nest) => nest.useGlobalFilters(filter);
  return withApp({ ...base, options: CARRIED_LOGIN, configure }, async (app) => {
    const person = await app.enrol();
    const token = await app.login(person);
    await app.nest.get(PasskeyService).revokeSessions(person);
    expect((await app.get('/me', { token })).body).toEqual({ name: 'PasskeyError' });
  });
});
