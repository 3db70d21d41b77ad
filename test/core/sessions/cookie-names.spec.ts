import { useApp, withApp } from '../../support/app.js';
import { bodyOf, cookiesOf, expectRefusal, newDevice, ORIGIN } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { JWT_SESSIONS } from '../../support/jwt-sessions.js';
import { User } from '../../support/user.entity.js';

const DEV = 'http://localhost:5173';
const SECURE = /^__Host-passkey=.+; Secure;/;
const PLAIN = /^passkey=.+; HttpOnly; SameSite=Lax$/;
const base = { engine: SQLITE, users: User };

describe('the cookie of a login', () => {
  it.each([
    [{ origins: [ORIGIN], relatedOrigins: [DEV] }, SECURE],
    [{ origins: [DEV], relatedOrigins: [ORIGIN] }, SECURE],
    [{ origins: [DEV] }, PLAIN],
    [{ origins: [DEV, 'https://localhost:8443'], iosApps: ['ABCDE12345.com.acme.app'] }, PLAIN],
  ])('under %j is %p', (relyingParty, line) =>
    withApp({ ...base, options: { cookie: true, relyingParty } }, async (app) => {
      const person = { ...(await app.signUp()), device: newDevice({ origin: DEV }) };
      await app.register(person);
      const answer = await app.post('login', await app.sign(person));
      expect(answer.headers['set-cookie'][0]).toMatch(line);
      bodyOf(await app.get('/me', { cookie: cookiesOf(answer) }));
    }),
  );

  it.each([
    ['an https site', { cookie: true }],
    [
      'a site that also lists localhost, with SameSite=None',
      { cookie: { sameSite: 'none' }, relyingParty: { origins: [ORIGIN], relatedOrigins: [DEV] } },
    ],
  ])('counts only with its prefix on %s', (_, options) =>
    withApp({ ...base, options }, async (app) => {
      const person = await app.enrol();
      const answer = await app.post('login', await app.sign(person));
      expect(answer.headers['set-cookie']).toEqual([expect.stringMatching(SECURE)]);
      const unprefixed = (response) => cookiesOf(response).replace('__Host-', '');
      expectRefusal(await app.get('/me', { cookie: unprefixed(answer) }), 401, 'unauthenticated');

      const cookie = unprefixed(await app.post('verify', await app.sign(person)));
      expectRefusal(await app.get('/me', { cookie, token: person.jwt }), 403, 'passkey_required');
    }),
  );
});

describe.each([
  ['stored tokens', {}],
  ['JWTs', JWT_SESSIONS],
])(
  'on an https site that also lists localhost, with %s, a cookie with no prefix',
  (_, sessions) => {
    const relyingParty = { origins: [ORIGIN], relatedOrigins: [DEV] };
    const app = useApp({ ...base, options: { ...sessions, cookie: true, relyingParty } });

    /** The cookies that 0.1.0 set there. Its tokens and proofs were those of an app without cookies. */
    const oldCookiesOf = (person) =>
      withApp({ database: app.database, users: User, options: sessions }, async (old) => ({
        token: `passkey=${await old.login(person)}`,
        proof: `passkey_proof=${await old.prove(person)}`,
      }));

    it('still counts if 0.1.0 set it, until logout clears it', async () => {
      const person = await app.enrol();
      const { token, proof } = await oldCookiesOf(person);
      expect(bodyOf(await app.get('/me', { cookie: token })).id).toBe(person.id);
      bodyOf(await app.get('/me', { cookie: `__Host-passkey=pkt_ended; ${token}` }));
      bodyOf(await app.get('/me', { cookie: proof, token: person.jwt }));

      const answer = await app.post('logout', undefined, { cookie: `${token}; ${proof}` });
      bodyOf(answer, 204);
      expect(answer.headers['set-cookie'].map((line) => line.split(';')[0]).sort()).toEqual([
        '__Host-passkey=',
        '__Host-passkey_proof=',
        'passkey=',
        'passkey_proof=',
      ]);
      expect(await app.rows(['tokens'])).toEqual([[]]);
    });

    it('gives way to a new login, which clears it', async () => {
      const [first, second] = [await app.enrol(), await app.enrol()];
      const { token } = await oldCookiesOf(first);
      const answer = await app.post('login', await app.sign(second), { cookie: token });
      expect(answer.headers['set-cookie'][1]).toMatch(
        /^passkey=; Max-Age=0; Path=\/; HttpOnly; SameSite/,
      );
      const cookie = `${token}; ${cookiesOf(answer)}`;
      expect(bodyOf(await app.get('/me', { cookie })).id).toBe(second.id);
    });

    it('does not count with a new token, which a subdomain or a plain http page could plant', async () => {
      const cookie = cookiesOf(await app.post('login', await app.sign(await app.enrol())));
      bodyOf(await app.get('/me', { cookie }));
      expectRefusal(
        await app.get('/me', { cookie: cookie.replace('__Host-', '') }),
        401,
        'unauthenticated',
      );
    });
  },
);
