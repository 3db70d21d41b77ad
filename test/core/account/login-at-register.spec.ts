import { Controller, Get } from '@nestjs/common';
import { PasskeyService, RequirePasskey } from 'nestjs-passkey';
import {
  adjustablePolicy,
  newEmail,
  useAccountApp,
  withAccountApp,
} from '../../support/accounts.js';
import { bodyOf, cookiesOf, expectRefusal, newDevice } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { jwt } from '../../support/jwt.js';
import { User } from '../../support/user.entity.js';

@Controller()
class VaultController {
  @RequirePasskey({ userVerified: true }) @Get('vault') vault() {}
}

describe('login: true at /register', () => {
  const { rules, AdjustablePolicy } = adjustablePolicy();
  const app = useAccountApp({
    users: User,
    engine: SQLITE,
    options: { policies: [AdjustablePolicy] },
    module: { controllers: [VaultController] },
  });
  const enrollmentFor = (person, options?) =>
    app.nest.get(PasskeyService).createEnrollment(person.id, options);

  it('answers with the passkey and with what /login answers', async () => {
    const [email, heard] = [newEmail(), app.listenTo('logged_in')];
    const answer = await app.redeem(await app.signUpToken(email, 'Name'), { login: true });
    expect(answer).toMatchObject({
      user: { name: 'Name', email },
      expires_at: expect.any(String),
      passkey: { last_used_at: expect.any(String) },
    });
    expect(bodyOf(await app.get('', { token: answer.token }))).toEqual([
      { ...answer.passkey, current: true },
    ]);
    expect(heard).toMatchObject([['logged_in', { passkey: { id: answer.passkey.id } }]]);
  });

  it('works with a recovery token, and with an enrollment token that allows it', async () => {
    const person = await app.enrol();
    for (const token of [
      await enrollmentFor(person, { login: true }),
      await app.recoveryToken(person),
    ])
      expect(await app.statusOf((await app.redeem(token, { login: true })).token)).toBe(200);
  });

  it('is refused with a password, a session or any other enrollment token, before anything is spent', async () => {
    const person = await app.enrol();
    for (const token of [
      (await app.signUp()).jwt,
      await app.login(person),
      await enrollmentFor(person),
    ]) {
      const register = await app.prepare(token);
      const { body } = await app.refuses(() => register({ login: true }), 400, 'validation_failed');
      expect(Object.keys(body.errors)).toEqual(['login']);
      expect(Object.keys(bodyOf(await register({ login: false })))).toEqual(['passkey']);
    }
  });

  it('is refused for a conditional registration', async () => {
    const token = await app.signUpToken();
    const options = bodyOf(
      await app.post('register/options', { mediation: 'conditional' }, { token }),
    );
    const credential = newDevice().create(options, {
      userPresent: false,
      userVerified: false,
      backupEligible: true,
    });
    await app.refuses(
      () => app.post('register', { ...credential, login: true }, { token }),
      400,
      'validation_failed',
    );
  });

  it('gives a session that is user-verified only if the registration was', async () => {
    for (const [userVerified, status] of [
      [true, 200],
      [false, 403],
    ]) {
      const { token } = await app.redeem(await app.signUpToken(), {
        login: true,
        settings: { userVerified },
      });
      expect((await app.get('/vault', { token })).status).toBe(status);
    }
  });

  it('runs the policies for a login, and says that the passkey was stored if they refuse', async () => {
    const [email, attempts] = [newEmail(), []];
    rules.authentication = (attempt) => (attempts.push(attempt), { refuse: 'Wait for approval.' });
    const tokens = await app.rows(['tokens']);
    const answer = await (await app.prepare(await app.signUpToken(email)))({ login: true });
    expectRefusal(answer, 403, 'policy_refused');
    expect(attempts).toMatchObject([{ purpose: 'login', user: { email }, userVerified: true }]);
    expect(await app.usersWith(email)).toMatchObject([
      { passkeys: [{ id: answer.body.passkey.id }] },
    ]);
    expect(await app.rows(['tokens'])).toEqual(tokens);
  });
});

describe('login: true at /register, with other options', () => {
  it('is refused under login: false', () =>
    withAccountApp({ users: User, engine: SQLITE, options: { login: false } }, async (app) => {
      await app.refuses(
        await app.prepare(await app.signUpToken(), { login: true }),
        400,
        'validation_failed',
      );
    }));

  it('sets the cookie in cookie mode, and remembers it if asked', () =>
    withAccountApp({ users: User, engine: SQLITE, options: { cookie: true } }, async (app) => {
      const answer = await (
        await app.prepare(await app.signUpToken())
      )({ login: true, remember: true });
      expect(Object.keys(bodyOf(answer)).sort()).toEqual(['expires_at', 'passkey', 'user']);
      expect(answer.headers['set-cookie'][0]).toContain('Max-Age=2592000');
      bodyOf(await app.get('/me', { cookie: cookiesOf(answer) }));
    }));

  class Answer {
    #greeting = 'Hello';
    toJSON() {
      return { greeting: this.#greeting };
    }
  }

  it.each([
    [new Answer(), { greeting: 'Hello' }],
    ['a token', { login: 'a token' }],
  ])('adds the passkey to a loginResponse of %j', (response, fields) =>
    withAccountApp(
      { users: User, engine: SQLITE, options: { loginResponse: () => response } },
      async (app) => {
        expect(await app.redeem(await app.signUpToken(), { login: true })).toMatchObject({
          ...fields,
          passkey: { enabled: true },
        });
      },
    ),
  );

  it('goes through loginResponse, whose JWT cannot then vouch for a PIN that was set later', () => {
    const loginResponse = (_, { user }) => ({ jwt: jwt.sign({ id: user.id }) });
    return withAccountApp(
      { users: User, engine: SQLITE, options: { loginResponse } },
      async (app) => {
        const person = await app.redeem(await app.signUpToken(), {
          login: true,
          settings: { userVerified: false },
        });
        expect(Object.keys(person)).toEqual(['jwt', 'passkey', 'device']);
        const assertion = await app.sign(
          person,
          { userVerified: true },
          { user_verification: 'required' },
        );
        expectRefusal(
          await app.post('verify', assertion, { token: person.jwt }),
          401,
          'user_not_verified',
        );
      },
    );
  });
});
