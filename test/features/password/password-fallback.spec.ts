import { Controller, Get } from '@nestjs/common';
import { HasPasskeys, RequirePasskey } from 'nestjs-passkey';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { passwordFallback, hashPassword } from '../../../docs/recipes/password-fallback.js';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, cookiesOf, expectRefusal, forge } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { SQLITE } from '../../support/databases.js';
import { jwt } from '../../support/jwt.js';
import { JWT_SESSIONS } from '../../support/jwt-sessions.js';

@Entity()
class User {
  @PrimaryGeneratedColumn() id: number;
  @Column() name: string;
  @Column() email: string;
  @Column({ type: 'text', nullable: true }) passwordHash: string;
  @HasPasskeys() passkeys;
}

@Controller()
class AppController {
  @RequirePasskey({ ifEnrolled: true }) @Get('page') page() {}
}

const password = ' Correct hörse ';
const passwordHash = await hashPassword(password);
const recipe = await passwordFallback(jwt);

const calls = [];
beforeEach(() => calls.splice(0));

/** It compares without hashing, to keep the tests fast. */
const fallback = {
  verify: (given, user) => (calls.push(['verify', user?.id]), given === password),
  login: (user) => (calls.push(['login', user.id]), { token: jwt.sign({ id: user.id }) }),
  refusalMs: 1,
};
const config = (options) => ({
  engine: SQLITE,
  users: User,
  options: { passwordFallback: fallback, ...options },
  module: { controllers: [AppController] },
  configure: (nest) => nest.set('trust proxy', true),
});
const logIn = (app, { email }, more?, as?) => app.post('login', { email, password, ...more }, as);

describe('a password at /login', () => {
  const app = useApp(config({ isActive: ({ name }) => name !== 'Banned' }));

  it("earns the app's own login, and neither a token, a proof nor a second passkey", async () => {
    const person = await app.enrol();
    const before = await app.rows();
    const { token } = bodyOf(await logIn(app, { email: ` ${person.email.toUpperCase()} ` }));
    expect(await app.rows()).toEqual(before);
    expect(bodyOf(await app.get('', { token }))).toHaveLength(1);
    for (const send of [
      () => app.get('/me', { token }),
      () => app.get('/page', { token, proof: token }),
      () => app.post('register/options', {}, { token }),
      () => app.send('DELETE', `${person.passkey.id}`, undefined, { token }),
    ])
      await app.refuses(send, 403, 'passkey_required');
    await app.refuses(
      () => app.post('verify', { email: person.email, password }),
      400,
      'validation_failed',
    );
  });

  it('lets a user add their first passkey, and sign in with that', async () => {
    const person = await app.signUp();
    await app.register(person, undefined, { token: bodyOf(await logIn(app, person)).token });
    bodyOf(await app.get('/me', { token: await app.login(person) }));
  });

  it('is never looked at beside a passkey, however that fails', async () => {
    const person = await app.enrol();
    const forged = forge(await app.options(), person.passkey.credential_id);
    await app.refuses(() => logIn(app, person, forged), 401, 'invalid_signature');
    for (const part of [{ rawId: forged.rawId }, { response: {} }, { rawId: 0 }])
      await app.refuses(() => logIn(app, person, part), 400, 'validation_failed');
    const login = await logIn(app, person, { ...(await app.sign(person)), password: 'wrong' });
    bodyOf(await app.get('/me', { token: bodyOf(login).token }));
    expect(calls).toEqual([]);
  });

  it('gets one answer for an unknown email, a wrong password and a banned user without it', async () => {
    const [person, banned] = [await app.signUp(), await app.signUp({ name: 'Banned' })];
    const answers = [];
    for (const send of [
      // `verify` returns true for this one.
      () => logIn(app, { email: 'nobody@acme.example' }),
      () => logIn(app, person, { password: password.trim() }),
      () => logIn(app, banned, { password: 'wrong' }),
    ]) {
      const { body, headers } = await app.refuses(send, 401, 'unauthenticated');
      answers.push({ body, headers: { ...headers, date: undefined } });
    }
    expect(answers).toEqual([answers[0], answers[0], answers[0]]);
    await app.refuses(() => logIn(app, banned), 403, 'user_inactive');
    expect(calls).toEqual([undefined, person.id, banned.id, banned.id].map((id) => ['verify', id]));
  });

  it.each([
    [{ password: '' }, 'password'],
    [{ password: null }, 'password'],
    [{ password: { $ne: '' } }, 'password'],
    [{ password: 'a\0b' }, 'password'],
    [{ password: 'p'.repeat(1025) }, 'password'],
    [{ email: undefined }, 'email'],
    [{ email: ' ' }, 'email'],
    [{ email: ['a@acme.example'] }, 'email'],
    [{ email: 'a\0@acme.example' }, 'email'],
  ])('is refused in bad body %#, before the app sees it', async (fields, field) => {
    const send = () => logIn(app, { email: 'a@acme.example' }, fields);
    const { body } = await app.refuses(send, 400, 'validation_failed');
    expect(Object.keys(body.errors)).toEqual([field]);
    expect(calls).toEqual([]);
  });

  it('can be tried five times a minute for one email from one address, in parallel too', async () => {
    const [person, other] = [await app.enrol(), await app.signUp()];
    for (const email of [person.email, 'unknown@acme.example']) {
      const guesses = Array.from({ length: 7 }, (_, index) =>
        logIn(app, { email: email.toUpperCase() + ' '.repeat(index) }, { password: 'wrong' }),
      );
      const statuses = (await Promise.all(guesses)).map(({ status }) => status);
      expect(statuses.sort()).toEqual([401, 401, 401, 401, 401, 429, 429]);
    }
    await app.refuses(() => logIn(app, person), 429, 'rate_limited');
    bodyOf(await logIn(app, other));
    bodyOf(await logIn(app, person, {}, { 'x-forwarded-for': '192.0.2.1' }));
    await app.login(person);
    advanceClock(60_000);
    bodyOf(await logIn(app, person));
  });

  it('counts for the limit by address', () =>
    withApp(config({ rateLimit: { perMinute: 1 } }), async (own) => {
      expectRefusal(await logIn(own, { email: 'a' }), 401, 'unauthenticated');
      expectRefusal(await logIn(own, { email: 'b' }), 429, 'rate_limited');
    }));

  it('is not taken without the option', () =>
    withApp(config({ passwordFallback: undefined }), async (own) => {
      expectRefusal(await logIn(own, await own.signUp()), 400, 'validation_failed');
    }));

  it('counts only if `verify` returns true, and is a 500 if that throws', () => {
    const verify = (given) =>
      given === 'down' ? Promise.reject(new Error('down')) : { ok: false };
    return withApp(config({ passwordFallback: { ...fallback, verify } }), async (own) => {
      const person = await own.signUp();
      expectRefusal(await logIn(own, person), 401, 'unauthenticated');
      bodyOf(await logIn(own, person, { password: 'down' }), 500);
      expect(calls).toEqual([]);
    });
  });

  it("does not pass the guard where the app's JWT is also the passkey session", () =>
    withApp(config(JWT_SESSIONS), async (own) => {
      const { token } = bodyOf(await logIn(own, await own.enrol()));
      expectRefusal(await own.get('/me', { token }), 403, 'passkey_required');
    }));
});

describe('a password at /login in cookie mode', () => {
  const app = useApp(config({ cookie: true }));

  it('is refused from another site, and sets no cookie of the module', async () => {
    const person = await app.enrol();
    const send = () => logIn(app, person, {}, { origin: 'https://evil.example' });
    await app.refuses(send, 401, 'origin_mismatch');
    expect(calls).toEqual([]);
    const answer = await logIn(app, person, { remember: true }, { origin: 'https://acme.example' });
    expect([answer.status, cookiesOf(answer)]).toEqual([200, '']);
  });

  it('ends the passkey session that the browser had, but only if it is right', async () => {
    const [earlier, person] = [await app.enrol(), await app.signUp()];
    const cookie = cookiesOf(await app.post('login', await app.sign(earlier)));
    bodyOf(await logIn(app, person, { password: 'wrong' }, { cookie }), 401);
    bodyOf(await app.get('/me', { cookie }));
    const { token } = bodyOf(await logIn(app, person, {}, { cookie }));
    expectRefusal(await app.get('/me', { cookie }), 401, 'unauthenticated');
    bodyOf(await app.get('/page', { cookie, token }));
  });
});

describe('the recipe for passwords', () => {
  const app = useApp(config({ passwordFallback: recipe }));

  it('tells apart two users whose emails differ only in letter case', async () => {
    await app.signUp({ email: 'ann@acme.example', passwordHash: null });
    const person = await app.signUp({ email: 'Ann@acme.example', passwordHash });
    expect(jwt.verify(bodyOf(await logIn(app, person)).token).id).toBe(person.id);
  });

  it('holds back every refusal for half a second', async () => {
    const bodies = [
      { email: 'nobody@acme.example' },
      { email: (await app.signUp({ passwordHash: null })).email },
      { email: (await app.signUp({ passwordHash })).email, password: 'wrong' },
    ];
    await Promise.all(
      bodies.map(async (body) => {
        const start = performance.now();
        expectRefusal(await logIn(app, body, body), 401, 'unauthenticated');
        // A busy machine can only make this longer. Node's timers may fire a little early.
        expect(performance.now() - start).toBeGreaterThan(450);
      }),
    );
  });
});
