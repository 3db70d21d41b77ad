import { Controller, Get, Post, VersioningType } from '@nestjs/common';
import {
  passkeyEntities,
  recoveryCodeEntities,
  RequirePasskey,
  sessionEntities,
} from 'nestjs-passkey';
import { withAccountApp } from '../../support/accounts.js';
import { useApp, withApp } from '../../support/app.js';
import { bodyOf, cookiesOf, expectRefusal } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

@Controller()
class PageController {
  @RequirePasskey({ userVerified: true }) @Get('pin') pin() {}
  @RequirePasskey({ confirm: true }) @Get('once') once() {}
  @RequirePasskey() @Post('change') change() {}
}

const NAVIGATE = { 'sec-fetch-mode': 'navigate' };
const config = (options?, configure?) => ({
  engine: SQLITE,
  users: User,
  options: { cookie: true, pages: { afterLogin: '/home' }, ...options },
  module: { controllers: [PageController] },
  orm: { entities: [User, ...passkeyEntities, ...recoveryCodeEntities, ...sessionEntities] },
  configure,
});

describe('with pages on', () => {
  const app = useApp(config());

  it.each([NAVIGATE, { accept: 'text/html,*/*' }])('a navigation is redirected: %j', async (as) => {
    const { status, headers } = await app.get('/me?a=%0d%0a', as);
    expect([status, headers.location]).toEqual([
      302,
      '/api/passkeys/ui/login?return_to=%2Fme%3Fa%3D%250d%250a',
    ]);
  });

  it('a POST is refused, and not redirected', async () =>
    expectRefusal(
      await app.post('/change', {}, { 'sec-fetch-mode': 'navigate' }),
      401,
      'unauthenticated',
    ));

  it("the redirect carries the route's demands", async () => {
    const person = await app.enrol();
    const cookie = cookiesOf(
      await app.post('login', await app.sign(person, { userVerified: false })),
    );
    expect((await app.get('/pin', { ...NAVIGATE, cookie })).headers.location).toBe(
      '/api/passkeys/ui/login?return_to=%2Fpin&verify=1&user_verification=required',
    );
  });

  it('a script and a confirmation get the refusal itself', async () => {
    const person = await app.enrol();
    expectRefusal(
      await app.get('/me', { 'sec-fetch-mode': 'cors', accept: 'text/html' }),
      401,
      'unauthenticated',
    );
    expectRefusal(
      await app.get('/once', { ...NAVIGATE, token: person.jwt }),
      403,
      'passkey_required',
    );
  });

  it('a user without passkeys is sent to add one', async () => {
    const { jwt: token } = await app.signUp();
    const { location } = (await app.get('/me', { ...NAVIGATE, token })).headers;
    expect(bodyOf(await app.get(location, { token }))).toContain(' add-first');
    expect(bodyOf(await app.get(location, { token: (await app.enrol()).jwt }))).not.toContain(
      'add-first',
    );
  });

  it.each([
    ['https://evil.example/', '/home'],
    ['//evil.example', '/home'],
    ['/\\evil.example', '/home'],
    ['/\t/evil.example', '/home'],
    ['/.//evil.example', '/home'],
    ['javascript:alert(1)', '/home'],
    ['/a?b="><script>#c', '/a?b=%22%3E%3Cscript%3E#c'],
  ])('the login page turns the target %j into %j', async (target, wanted) => {
    const html = bodyOf(await app.get(`ui/login?return_to=${encodeURIComponent(target)}`));
    expect(/return-to="(.*?)"/.exec(html)[1]).toBe(wanted);
  });

  it('the pages forbid framing, inline script and caching', async () => {
    const { headers } = await app.get('ui/login');
    expect(headers['cache-control']).toBe('no-store');
    expect(headers['content-security-policy']).toMatch(
      /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
    );
    expect(headers['content-security-policy']).not.toContain('unsafe');
  });

  it('every link follows a global prefix and version', () =>
    withApp(
      config({}, (nest) =>
        nest
          .setGlobalPrefix('shop')
          .enableVersioning({ type: VersioningType.URI, defaultVersion: '2' }),
      ),
      async (shop) => {
        const base = '/shop/v2/api/passkeys';
        const manage = `https://acme.example${base}/ui/manage`;
        expect(bodyOf(await shop.get('/.well-known/passkey-endpoints'))).toEqual({
          enroll: manage,
          manage,
        });
        const { location } = (await shop.get(`${base}/ui/manage`, NAVIGATE)).headers;
        const [, script] = /src="(.*?)"/.exec(bodyOf(await shop.get(location)));
        expect(script).toBe(`${base}/client.js`);
        bodyOf(await shop.get(script));
      },
    ));

  it('and login off, only a user who is signed in is redirected', () =>
    withApp(config({ login: false }), async (other) => {
      expectRefusal(await other.get('/me', NAVIGATE), 401, 'unauthenticated');
      bodyOf(await other.get('/me', { ...NAVIGATE, token: (await other.enrol()).jwt }), 302);
    }));

  it.each([
    [{ cookie: false }, 'pages needs cookie: true'],
    [{ routes: false }, 'pages needs the routes'],
    [{ pages: { afterLogin: '//evil.example' } }, 'pages.afterLogin must be a path'],
    [{ pages: { afterLogout: 'https://other.example' } }, 'pages.afterLogout must be a path'],
    [{ pages: { ownLogin: 'javascript:alert(1)' } }, 'pages.ownLogin must be a path'],
    [{ pages: { logo: 'https://cdn.example/logo.png' } }, 'pages.logo must be a path of this site'],
    [{ pages: { logo: 'data:image/png;base64,AA' } }, 'pages.logo must be a path of this site'],
    [{ pages: { shell: '<html>' } }, 'pages.shell must be a function'],
    [{ pages: { css: '</STYLE><script>' } }, 'pages.css must be CSS'],
  ])('the app does not start with %j', (options, message) =>
    expect(withApp(config(options), () => undefined)).rejects.toThrow(message),
  );
});

describe('the pages of each feature', () => {
  const mailer = { send: () => undefined };
  const attribute = (html, name) => new RegExp(` ${name}="(.*?)"`).exec(html)?.[1];

  it.each([
    [{}, []],
    [{ signUp: true }, ['signup']],
    [{ recovery: { codes: true } }, ['recover']],
    [{ signUp: true, mailer, recovery: { email: true } }, ['signup', 'recover']],
  ])('with %j, only %j have a route and a link', (options, pages) =>
    withApp(config(options), async (app) => {
      const others = [bodyOf(await app.get('ui/login')), bodyOf(await app.get('ui/enroll'))];
      for (const page of ['signup', 'recover']) {
        bodyOf(await app.get(`ui/${page}`), pages.includes(page) ? 200 : 404);
        for (const html of others) expect(html.includes(`ui/${page}`)).toBe(pages.includes(page));
      }
    }),
  );

  it.each([
    [{}, ['logout', 'manager']],
    [{ recovery: { codes: true } }, ['logout', 'manager', 'recovery-codes']],
    [{ sessionRoutes: true }, ['logout', 'manager', 'sessions', 'lock-down']],
    [{ mailer }, ['logout', 'manager', 'lock-down']],
    [{ mailer, omitRoutes: ['POST /lock-down'] }, ['logout', 'manager']],
  ])('with %j, the account page has the elements %j', (options, elements) =>
    withApp(config(options), async (app) => {
      const cookie = cookiesOf(await app.post('login', await app.sign(await app.enrol())));
      const html = bodyOf(await app.get('ui/manage', { cookie }));
      const names = [...html.matchAll(/<passkey-(?!signed-out)([\w-]+)/g)].map(([, name]) => name);
      expect(names).toEqual(elements);
    }),
  );

  it.each([
    [{}, undefined],
    [{ afterLogout: '/bye' }, '/bye'],
  ])("with %j, signing out of the app's own login leads to %j", (pages, target) =>
    withApp(config({ pages }), async (app) => {
      const html = bodyOf(await app.get('ui/manage', { token: (await app.signUp()).jwt }));
      expect(/<passkey-logout return-to="(.*?)"/.exec(html)?.[1]).toBe(target);
    }),
  );

  it('pass on a target of this site, drop any other, and have the same strict headers', () =>
    withApp(config({ signUp: true, recovery: { codes: true } }), async (app) => {
      for (const page of ['login', 'signup', 'recover', 'enroll']) {
        const { body, headers } = await app.get(`ui/${page}?return_to=%2Fa%3Fb%3D1`);
        expect(attribute(body, 'return-to')).toBe('/a?b=1');
        expect(attribute(body, 'signup-url')).toBe(
          '/api/passkeys/ui/signup?return_to=%2Fa%3Fb%3D1',
        );
        expect(bodyOf(await app.get(`ui/${page}?return_to=//evil.example`))).not.toContain('evil');
        expect(headers).toMatchObject({
          'referrer-policy': 'same-origin',
          'cache-control': 'no-store',
        });
        expect(headers['content-security-policy'].replace(/'sha256-.*?'/g, 'HASH')).toBe(
          "default-src 'none'; script-src 'self'; connect-src 'self'; img-src 'self'; style-src HASH HASH; " +
            "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
        );
      }
    }));
});

describe("an app's own shell", () => {
  it('gets only escaped text, and a new nonce that only styles can use', () => {
    const seen = [];
    const shell = async (page) => (seen.push(page), page.head + page.content);
    const pages = { shell, name: '<b>Acme', text: { manageTitle: '<b>Keys' } };
    return withApp(config({ pages }), async (app) => {
      const { jwt } = await app.signUp({ email: '"><b>$&{email}@example.com' });
      const { headers } = await app.get('ui/manage', { token: jwt });
      await app.get('ui/login');
      expect(seen).toMatchObject([
        { name: 'manage', title: '&#60;b&#62;Keys', siteName: '&#60;b&#62;Acme', lang: 'en' },
        { name: 'login', title: 'Sign in' },
      ]);
      expect(seen[0].content).toContain('as &#34;&#62;&#60;b&#62;$&#38;{email}@example.com');
      expect(JSON.stringify(seen)).not.toContain('<b>');
      expect(seen[0].styleNonce).not.toBe(seen[1].styleNonce);
      expect(
        headers['content-security-policy'].split('; ').filter((rule) => /nonce/.test(rule)),
      ).toEqual([
        expect.stringMatching(`^style-src ('sha256-\\S+' ){2}'nonce-${seen[0].styleNonce}'$`),
      ]);
    });
  });

  it.each([
    ['nothing', () => undefined],
    ['no head', ({ content }) => content],
    ['no content', ({ head }) => head],
  ])('that returns %s gets an error that says what it must return', (_, shell) =>
    withApp(config({ pages: { shell } }), async (app) => {
      bodyOf(await app.get('ui/login'), 500);
      expect(app.logs.join()).toContain('pages.shell must return HTML that holds page.head');
    }),
  );
});

it('without pages, there is no page, link or redirect', () =>
  withApp(config({ pages: false }), async (app) => {
    bodyOf(await app.get('ui/login'), 404);
    bodyOf(await app.get('/.well-known/passkey-endpoints'), 404);
    expectRefusal(await app.get('/me', NAVIGATE), 401, 'unauthenticated');
  }));

it.each([
  [[], ['email', 'delete-account']],
  [['POST /email', 'DELETE /account'], []],
])('with the omitted routes %j, the manage page has the sections %j', (omitRoutes, expected) => {
  const options = { cookie: true, pages: true, changeEmail: true, deleteAccount: true, omitRoutes };
  return withAccountApp({ engine: SQLITE, users: User, options }, async (app) => {
    const html = bodyOf(await app.get('ui/manage', { token: (await app.signUp()).jwt }));
    expect(html.match(/(?<=<passkey-)(email|delete-account)/g) ?? []).toEqual(expected);
  });
});
