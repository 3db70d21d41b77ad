import { FastifyAdapter } from '@nestjs/platform-fastify';
import { PasskeyService } from 'nestjs-passkey';
import { newEmail, useAccountApp } from '../../support/accounts.js';
import { bodyOf, expectRefusal, newDevice } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

describe.each([
  ['Express', undefined],
  ['Fastify', () => new FastifyAdapter()],
])('on %s', (_, adapter) => {
  const app = useAccountApp({
    users: User,
    engine: SQLITE,
    adapter,
    options: { cookie: true, pages: true, enrollUrl: 'https://acme.example/join' },
  });

  describe('a link whose # was encoded', () => {
    it.each(['/join', '/api/passkeys/ui/enroll'])('is redirected to %s', async (path) => {
      const token = await app.signUpToken();
      for (const start of ['%23token=', '%2523token%253D']) {
        const { status, headers, body } = await app.get(path + start + token);
        expect([status, headers.location, body]).toEqual([302, `${path}#token=${token}`, '']);
      }
    });

    it.each(['/other', '//evil.example/join', '/%5Cevil.example'])(
      'is not redirected to %s',
      async (path) => {
        bodyOf(await app.get(`${path}%23token=pke_abc`), 404);
      },
    );
  });

  describe('an enrollment token in the body', () => {
    const basic = { authorization: 'Basic dXNlcjpwYXNz' };
    const optionsFor = (token, as = basic) =>
      app.post('register/options', { enrollment_token: token }, as);

    it("registers a passkey beside a proxy's Authorization header, once", async () => {
      const email = newEmail();
      const token = await app.signUpToken(email);
      const credential = newDevice().create(bodyOf(await optionsFor(` ${token}\n`)));
      bodyOf(await app.post('register', { ...credential, enrollment_token: token }, basic));
      expect(await app.usersWith(email)).toMatchObject([{ passkeys: [{}] }]);
      expectRefusal(await optionsFor(token), 401, 'unauthenticated');
    });

    it('is answered with its kind, and never with the options of whoever is signed in', async () => {
      const [person, other] = [await app.signUp(), await app.signUp()];
      const answers = [];
      for (const token of [
        await app.signUpToken(),
        await app.nest.get(PasskeyService).createEnrollment(person.id),
        await app.recoveryToken(person),
        'pke_nonsense',
      ]) {
        const { status, headers, body } = await optionsFor(token, { token: other.jwt });
        expect(body.user?.name).not.toBe(other.email);
        answers.push([status, headers['x-passkey-token-kind']]);
      }
      expect(answers).toEqual([
        [200, 'sign-up'],
        [200, 'enrollment'],
        [200, 'recovery-by-mail'],
        [401, 'unknown'],
      ]);
    });
  });

  it.each(['ann.example.com', 'a@b.example, c@d.example', 5])(
    '/recover refuses %j, to which no mail could go',
    async (email) => {
      expectRefusal(await app.post('recover', { email }), 400, 'validation_failed');
    },
  );
});
