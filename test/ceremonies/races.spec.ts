import { Passkey, PasskeyCeremonies, PasskeyService } from 'nestjs-passkey';
import { OpaqueTokenRepository } from '../../src/sessions/opaque-token.repository.js';
import { SECRET, useApp, withApp } from '../support/app.js';
import { bodyOf, expectRefusal, forge, ORIGIN } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { User } from '../support/user.entity.js';

let meanwhile;

/** Runs between the read of a passkey and the write of its use, where another request could. */
class Interloper {
  beforeAuthentication = () => meanwhile?.().then(() => true);
}

const sessions = new Map();
class KeptSessions {
  issue = async (session) => (
    sessions.set(`kept${sessions.size}`, session),
    `kept${sessions.size - 1}`
  );
  resolve = async (token) => sessions.get(token);
}

describe('a ceremony', () => {
  const app = useApp({
    engine: SQLITE,
    users: User,
    options: { policies: [Interloper], sessions: KeptSessions, cookie: true },
  });
  const [service, ceremonies] = [PasskeyService, PasskeyCeremonies].map(
    (type) => () => app.nest.get(type),
  );
  const exchange = (headers = {}) => ({
    request: { method: 'POST', url: '/', headers },
    response: { header() {} },
  });
  afterEach(() => (meanwhile = undefined));

  it.each([
    ['deleted', 'unknown_credential', ({ id }) => service().removeAll(id)],
    ['disabled', 'passkey_disabled', ({ id }) => service().disableAll(id)],
    [
      'used with a higher counter',
      'counter_regressed',
      ({ passkey }) => app.dataSource.getRepository(Passkey).update(passkey.id, { counter: 9 }),
    ],
  ])('gives no token for a passkey that was %s meanwhile', async (_, code, change) => {
    const [person, before] = [await app.enrol(), sessions.size];
    meanwhile = () => change(person);
    expectRefusal(await app.post('login', await app.sign(person)), 401, code);
    expect(sessions.size).toBe(before);
  });

  it('shows no policy a disabled passkey, or a counter that did not rise', async () => {
    const [disabled, cloned] = [await app.enrol(), await app.enrol({ counter: 5 })];
    await service().disableAll(disabled.id);
    meanwhile = () => Promise.reject(new Error('A policy ran.'));
    expectRefusal(await app.post('login', await app.sign(disabled)), 401, 'passkey_disabled');
    expectRefusal(
      await app.post('login', await app.sign(cloned, { counter: 5 })),
      401,
      'counter_regressed',
    );
  });

  it("that the app calls is remembered only if asked, and refuses another site's post", async () => {
    const person = await app.enrol();
    const logIn = async (more) =>
      ceremonies().finishLogin(await app.sign(person), { ...exchange(), ...more });
    const days = async (more) =>
      Math.round(((await logIn(more)).expiresAt - Date.now()) / 43_200_000) / 2;
    expect([
      await days({}),
      await days({ remember: 'false' }),
      await days({ remember: true }),
    ]).toEqual([0.5, 0.5, 30]);
    await expect(logIn(exchange({ origin: 'https://evil.example' }))).rejects.toMatchObject({
      code: 'origin_mismatch',
    });
  });

  it('does not let a use without verification make verification count', async () => {
    const person = await app.enrol({ userVerified: false });
    await app.prove(person);
    expect((await app.stored(person.passkey)).uvInitialized).toBe(false);
    bodyOf(await app.post('verify', await app.sign(person), { token: person.jwt }));
    expect((await app.stored(person.passkey)).uvInitialized).toBe(true);
  });

  it("gives a session that ends if it names another user, or its passkey is another site's", async () => {
    const [person, other] = [await app.enrol(), await app.signUp()];
    const { token } = await ceremonies().finishLogin(await app.sign(person), exchange());
    bodyOf(await app.get('/me', { token }));
    sessions.set('other', { ...sessions.get(token), userId: String(other.id) });
    expectRefusal(await app.get('/me', { token: 'other' }), 401, 'unauthenticated');

    await app.dataSource
      .getRepository(Passkey)
      .update(person.passkey.id, { rpId: 'other.example' });
    expectRefusal(await app.get('/me', { token }), 401, 'unauthenticated');
    expect((await app.get('/me', { token: person.jwt })).body.options).toBeNull();
    expect((await ceremonies().startRegistration(person.id)).excludeCredentials).toEqual([]);
  });

  it('gives a proof that only the first caller can spend', async () => {
    const proof = await app.prove(await app.enrol());
    const spend = () => app.nest.get(OpaqueTokenRepository).revoke('proof', proof);
    expect([await spend(), await spend()]).toEqual([true, false]);
  });

  it('knows a decoy under any of several secrets', async () => {
    const options = await app.options({ email: 'nobody@acme.example' });
    const config = {
      database: app.database,
      users: User,
      options: { secret: [SECRET, `${SECRET}, and older`] },
    };
    await withApp(config, async (other) =>
      expectRefusal(
        await other.post('login', forge(options, options.allowCredentials[0].id)),
        401,
        'invalid_signature',
      ),
    );
  });
});

it.each([
  [{ sameSite: 'none' }, ['http://localhost'], true],
  [{}, ['https://localhost', 'http://localhost'], false],
  [{}, [ORIGIN], true],
])('a cookie with %j on %j is Secure: %s', (cookie, origins, isSecure) =>
  withApp(
    { engine: SQLITE, users: User, options: { cookie, relyingParty: { origins } } },
    async (app) => {
      const settings = { origin: origins[0] };
      const { headers } = await app.post('login', {
        ...(await app.sign(await app.enrol(settings), settings)),
        remember: true,
      });
      expect([
        /Secure/.test(headers['set-cookie']),
        /Max-Age=2592000;/.test(headers['set-cookie']),
      ]).toEqual([isSecure, true]);
    },
  ),
);
