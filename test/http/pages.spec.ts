import { Controller, Get, Post, VersioningType } from '@nestjs/common';
import { RequirePasskey } from 'nestjs-passkey';
import { useApp, withApp } from '../support/app.js';
import { bodyOf, cookiesOf, expectRefusal } from '../support/client.js';
import { SQLITE } from '../support/databases.js';
import { User } from '../support/user.entity.js';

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

  it('a script, a confirmation and a user without passkeys get the refusal itself', async () => {
    const [person, newcomer] = [await app.enrol(), await app.signUp()];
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
    expectRefusal(
      await app.get('/me', { ...NAVIGATE, token: newcomer.jwt }),
      403,
      'passkey_required',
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
    [{ pages: { css: '</STYLE><script>' } }, 'pages.css must be CSS'],
  ])('the app does not start with %j', (options, message) =>
    expect(withApp(config(options), () => undefined)).rejects.toThrow(message),
  );
});

it('without pages, there is no page, link or redirect', () =>
  withApp(config({ pages: false }), async (app) => {
    bodyOf(await app.get('ui/login'), 404);
    bodyOf(await app.get('/.well-known/passkey-endpoints'), 404);
    expectRefusal(await app.get('/me', NAVIGATE), 401, 'unauthenticated');
  }));
