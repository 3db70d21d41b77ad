import { PasskeyService } from 'nestjs-passkey';
import { useApp } from '../../support/app.js';
import { bodyOf, expectRefusal, forge } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { optionalModules } from '../../support/everything.js';
import { User } from '../../support/user.entity.js';

describe('WWW-Authenticate: Bearer', () => {
  const app = useApp({
    engine: SQLITE,
    users: User,
    options: { cookie: true, pages: true },
    orm: { autoLoadEntities: true },
    module: { imports: optionalModules() },
  });

  describe.each([undefined, 'garbage', 'pkt_unknown', 'pke_unknown'])(
    'for the token %p',
    (token) => {
      it.each([
        ['GET', '/me'],
        ['GET', ''],
        ['GET', 'signals'],
        ['GET', 'ui/manage'],
        ['PATCH', '1'],
        ['DELETE', '1'],
        ['POST', 'register/options'],
        ['POST', 'register'],
        ['POST', 'logout'],
        ['GET', '/api/autofill/suggestions'],
      ])('comes with the 401 of %s %p', async (method, path) => {
        const answer = await app.send(method, path, undefined, { token });
        expectRefusal(answer, 401, 'unauthenticated');
        expect(answer.headers['www-authenticate']).toBe('Bearer');
      });
    },
  );

  it('comes with an enrollment token that another request has just used', async () => {
    const person = await app.signUp();
    const as = { token: await app.nest.get(PasskeyService).createEnrollment(person.id) };
    const bodies = await Promise.all(Array.from({ length: 5 }, () => app.create(person, {}, as)));
    const answers = await Promise.all(bodies.map((body) => app.post('register', body, as)));
    expect(
      answers.map(({ status, headers }) => `${status} ${headers['www-authenticate']}`).sort(),
    ).toEqual(['200 undefined', ...Array(4).fill('401 Bearer')]);
  });

  it('does not come where a token is not what is missing', async () => {
    const person = await app.enrol();
    const forged = forge(await app.options(), person.passkey.credential_id);
    for (const [answer, status] of [
      [await app.post('login', forged), 401],
      [await app.get('/me', { token: person.jwt }), 403],
      [await app.get('/me', { accept: 'text/html' }), 302],
      [await app.get('/api/autofill/fallback'), 200],
    ]) {
      bodyOf(answer, status);
      expect(answer.headers['www-authenticate']).toBeUndefined();
    }
  });
});
