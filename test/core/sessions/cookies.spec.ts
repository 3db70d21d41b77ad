import { Controller, HttpCode, Post, UseGuards } from '@nestjs/common';
import { PasskeyGuard, RequirePasskey } from 'nestjs-passkey';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, cookiesOf, expectRefusal, newDevice, ORIGIN } from '../../support/client.js';
import { advanceClock } from '../../support/clock.js';
import { describeOnEachStorage, SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

@Controller()
class NotesController {
  @UseGuards(PasskeyGuard) @Post('notes') @HttpCode(200) add() {}
  @RequirePasskey({ confirm: true }) @Post('wipe') @HttpCode(200) wipe() {}
}

const CROSS_SITE = [
  { origin: 'https://evil.example' },
  { origin: 'null' },
  { 'sec-fetch-site': 'cross-site' },
  { origin: 'https://blog.acme.example', 'sec-fetch-site': 'same-site' },
];

describeOnEachStorage('cookie mode', (engine) => {
  const app = useApp({
    engine,
    users: User,
    options: { cookie: true },
    module: { controllers: [NotesController] },
  });
  const login = async (person, extra?) =>
    app.post('login', { ...(await app.sign(person)), ...extra });

  it('takes a valid cookie on either side of a stale one of the same name, and a logout ends all', async () => {
    const person = await app.enrol();
    const [stale, valid, second] = [
      cookiesOf(await login(person)),
      cookiesOf(await login(person)),
      cookiesOf(await login(person)),
    ];
    bodyOf(await app.post('logout', {}, { cookie: stale }), 204);
    for (const cookie of [`${stale}; ${valid}`, `${valid}; ${stale}`])
      bodyOf(await app.get('/me', { cookie }));
    bodyOf(await app.post('logout', {}, { cookie: `${valid}; ${second}` }), 204);
    for (const cookie of [valid, second]) bodyOf(await app.get('/me', { cookie }), 401);
  });

  it('keeps the token in an HttpOnly cookie, and out of the body', async () => {
    const person = await app.enrol();
    const answer = await login(person);
    expect(Object.keys(bodyOf(answer))).toEqual(['user', 'expires_at']);
    expect(answer.headers['set-cookie']).toEqual([
      expect.stringMatching(
        /^__Host-passkey=pkt_[\w-]{43}; Path=\/; HttpOnly; Secure; SameSite=Lax$/,
      ),
    ]);
    const cookie = `a=%; ${cookiesOf(answer)}; b`;
    expect(bodyOf(await app.get('/me', { cookie })).id).toBe(person.id);
  });

  it('ends the session whose cookie a login replaces, but not at a refused login', async () => {
    const [person, next] = [await app.enrol(), await app.enrol()];
    const [cookie, elsewhere] = [cookiesOf(await login(person)), cookiesOf(await login(person))];
    const assertion = await app.sign(next);
    bodyOf(await app.post('login', await app.sign(next, { userPresent: false }), { cookie }), 401);
    bodyOf(await app.get('/me', { cookie }));
    bodyOf(await app.post('login', assertion, { cookie }));
    bodyOf(await app.get('/me', { cookie }), 401);
    bodyOf(await app.get('/me', { cookie: elsewhere }));
  });

  it('remembers a login for 30 days, on both sides', async () => {
    const person = await app.enrol();
    const [short, long] = [await login(person), await login(person, { remember: true })];
    expect(long.headers['set-cookie'][0]).toContain('Max-Age=2592000');
    advanceClock(29 * 86_400_000);
    bodyOf(await app.get('/me', { cookie: cookiesOf(short) }), 401);
    bodyOf(await app.get('/me', { cookie: cookiesOf(long) }));
    advanceClock(86_400_000);
    bodyOf(await app.get('/me', { cookie: cookiesOf(long) }), 401);
  });

  it.each(CROSS_SITE)('refuses posts from %j, to login too', async (site) => {
    const person = await app.enrol();
    const as = { cookie: cookiesOf(await login(person)), ...site };
    const assertion = await app.sign(person);
    for (const send of [
      () => app.post('login', assertion, site),
      () => app.post('verify', assertion, site),
      () => app.post('logout', undefined, as),
      () => app.send('DELETE', String(person.passkey.id), undefined, as),
      () => app.post('/notes', {}, as),
    ])
      expect(
        (await app.refuses(send, 401, 'origin_mismatch')).headers['set-cookie'],
      ).toBeUndefined();
    bodyOf(await app.get('/me', as));
  });

  it.each([
    {},
    { origin: ORIGIN, 'sec-fetch-site': 'same-site' },
    { 'sec-fetch-site': 'same-origin' },
  ])('takes posts from %j', async (site) => {
    const cookie = cookiesOf(await login(await app.enrol()));
    bodyOf(await app.post('/notes', {}, { cookie, ...site }));
  });

  it('sets an ordinary proof as a cookie, and a confirming one not', async () => {
    const person = await app.enrol();
    const cookie = cookiesOf(await app.post('verify', await app.sign(person)));
    expect(cookie).toMatch(/^__Host-passkey_proof=pkp_/);
    const as = { token: person.jwt, cookie };
    bodyOf(await app.get('/me', as));
    expectRefusal(await app.get('/me', { cookie }), 401, 'unauthenticated');
    const confirmed = await app.post(
      'verify',
      person.device.get((await app.post('/wipe', {}, as)).body.options),
    );
    expect(confirmed.headers['set-cookie']).toBeUndefined();
    bodyOf(await app.post('/wipe', {}, { ...as, proof: confirmed.body.proof }));
  });

  it('ends the token and the proof at logout, and clears both cookies', async () => {
    const person = await app.enrol();
    const cookie = cookiesOf(await login(person), await app.post('verify', await app.sign(person)));
    const answer = await app.post('logout', undefined, { cookie });
    bodyOf(answer, 204);
    expect(answer.headers['set-cookie']).toEqual(
      Array(2).fill(expect.stringContaining('=; Max-Age=0')),
    );
    expectRefusal(await app.get('/me', { cookie }), 401, 'unauthenticated');
    expectRefusal(await app.get('/me', { cookie, token: person.jwt }), 403, 'passkey_required');
  });

  it("refuses one user's cookie beside another's login", async () => {
    const [first, second] = [await app.enrol(), await app.enrol()];
    const cookie = cookiesOf(await login(first));
    for (const token of [second.jwt, cookiesOf(await login(second)).split('=')[1]]) {
      await app.refuses(
        () => app.post('register/options', {}, { cookie, token }),
        401,
        'unauthenticated',
      );
    }
    bodyOf(await app.get('/me', { cookie, token: first.jwt }));
  });
});

describe('the cookie', () => {
  it.each([
    [
      { name: 'sid', domain: 'acme.example', sameSite: 'strict' },
      ORIGIN,
      /^__Secure-sid=.*Domain=acme.example.*Secure; SameSite=Strict$/,
    ],
    [true, 'http://localhost:3000', /^passkey=.*HttpOnly; SameSite=Lax$/],
  ])("follows %j on %s, beside the app's own", async (cookie, origin, line) => {
    const configure = (nest) =>
      nest.use((_, response, next) => (response.cookie('theme', 'dark'), next()));
    await withApp(
      {
        engine: SQLITE,
        users: User,
        configure,
        options: { cookie, relyingParty: { origins: [origin] } },
      },
      async (app) => {
        const person = { ...(await app.signUp()), device: newDevice({ origin }) };
        await app.register(person);
        const { headers } = await app.post('login', await app.sign(person));
        expect(headers['set-cookie']).toEqual(['theme=dark; Path=/', expect.stringMatching(line)]);
      },
    );
  });

  it.each([
    [{ sameSite: 'none' }, ['http://localhost'], true],
    [{}, ['https://localhost', 'http://localhost'], false],
    [{}, [ORIGIN], true],
  ])('with the options %j and the origins %j, has Secure: %s', (cookie, origins, isSecure) =>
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

  it('is neither set nor read in bearer mode, where remember changes nothing', () =>
    withApp({ engine: SQLITE, users: User }, async (app) => {
      const answer = await app.post('login', {
        ...(await app.sign(await app.enrol())),
        remember: true,
      });
      expect(answer.headers['set-cookie']).toBeUndefined();
      expect(Date.parse(answer.body.expires_at)).toBeLessThanOrEqual(Date.now() + 12 * 3_600_000);
      bodyOf(await app.get('/me', { cookie: `__Host-passkey=${answer.body.token}` }), 401);
    }));
});

describe("in cookie mode, a post from another site that has none of the module's cookies", () => {
  const app = useApp({ engine: SQLITE, users: User, options: { cookie: true } });

  // The app's own login may be a cookie, which a browser would send along.
  it("is refused on the module's routes, even with the app's own login", async () => {
    const person = await app.signUp();
    const credential = await app.create(person);
    const from = (origin) => () => app.post('register', credential, { token: person.jwt, origin });
    await app.refuses(from('https://evil.example'), 401, 'origin_mismatch');
    bodyOf(await from(ORIGIN)());
  });
});

it.each([
  ['acme.example', 0],
  ['other.example', 1],
])('warns at start-up only if cookie.domain covers no origin: %s', (domain, count) =>
  withApp({ engine: SQLITE, users: User, options: { cookie: { domain } } }, (app) => {
    expect(app.logs.filter((line) => line.includes('cookie.domain'))).toHaveLength(count);
  }),
);
