import { createServer } from 'node:http';
import { PasskeyClient } from 'nestjs-passkey/browser';
import { describeInChromium } from '../support/chromium.js';
import { loadClient, useAccountSite, useSite } from '../support/site.js';

describeInChromium("the client's option routes", (open) => {
  const site = useAccountSite({ cookie: false, pages: false });
  const moved = [
    ['POST /signup', '/signup'],
    ['POST /register/options', '/register/options'],
    ['POST /register', '/register'],
    ['POST /verify/options', '/verify/options'],
    ['POST /login', '/login'],
    ['POST /verify', '/verify'],
    ['GET /', ''],
    ['PATCH /:id', '/:id'],
    ['DELETE /:id', '/:id'],
    ['GET /signals', '/signals'],
    ['POST /recovery-codes', '/recovery-codes'],
    ['GET /recovery-codes', '/recovery-codes'],
    ['POST /recover/code', '/recover/code'],
    ['GET /sessions', '/sessions'],
    ['DELETE /sessions', '/sessions'],
    ['DELETE /sessions/:id', '/sessions/:id'],
    ['POST /logout', '/logout'],
  ];

  it('leads every call away from baseUrl, where nothing answers', async () => {
    const { page, device } = await open();
    const routes = Object.fromEntries(moved.map(([name, path]) => [name, `/api/passkeys${path}`]));
    await loadClient(page, site.origin, { baseUrl: '/nothing/here', routes });
    const email = site.newEmail();
    const [code] = await page.evaluate(async (email) => {
      await client.signUp({ email });
      await client.login();
      await client.verify();
      await client.endOtherSessions();
      return client.createRecoveryCodes();
    }, email);
    await device.send('clearCredentials');
    const seen = await page.evaluate(
      async (recovery) => {
        const { passkey } = await client.recoverByCode(recovery);
        await client.rename(passkey.id, 'New');
        await client.remove((await client.list()).find(({ id }) => id !== passkey.id).id);
        const labels = (await client.list()).map(({ label }) => label);
        const codes = await client.countRecoveryCodes();
        await client.endSession((await client.listSessions()).find(({ current }) => current).id);
        return {
          labels,
          codes,
          isSignedIn: await client.isSignedIn(),
          logout: await codeOf(client.logout()),
        };
      },
      { email, code },
    );
    expect(seen).toEqual({ labels: ['New'], codes: 9, isSignedIn: false, logout: 'ok' });
  });
});

describe("the client's option routes", () => {
  it('sends the token to a route on another origin, but not to other addresses there', async () => {
    const requests = [];
    const server = createServer(({ method, url, headers }, response) => {
      requests.push([method, url, headers.authorization]);
      response.end('{}');
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const origin = `http://127.0.0.1:${server.address().port}`;
    const client = new PasskeyClient({
      baseUrl: 'http://localhost/api/passkeys',
      routes: {
        ' delete sessions/:id/': ` ${origin}/end?session=:id `,
        'POST /recover': `${origin}/lost`,
      },
    });
    client.token = 'secret';
    try {
      await client.endSession('a&b/$&');
      await client.recoverByMail({ email: 'user@example.com' });
      await client.fetch(`${origin}/other`);
    } finally {
      server.close().closeAllConnections();
    }
    expect(requests).toEqual([
      ['DELETE', '/end?session=a%26b%2F%24%26', 'Bearer secret'],
      ['POST', '/lost', 'Bearer secret'],
      ['GET', '/other', undefined],
    ]);
  });

  it.each([
    [{ login: '/auth' }, 'routes has no "login". It has POST /register/options, '],
    [{ 'POST /login': 'auth' }, 'routes["POST /login"] must start with /, http:// or https://.'],
    [{ 'DELETE /:id': '/keys' }, 'routes["DELETE /:id"] must have ":id" in it.'],
  ])('refuses %j when the client is made', (routes, message) => {
    expect(() => new PasskeyClient({ routes })).toThrow(message);
  });

  it.each([0, -1, NaN, '5000'])('refuses the timeoutMs %p', (timeoutMs) => {
    expect(() => new PasskeyClient({ timeoutMs })).toThrow('timeoutMs must be a number');
  });

  it('needs a full baseUrl outside a browser, but only when it sends a request', async () => {
    await expect(new PasskeyClient().list()).rejects.toThrow('baseUrl must be a full address');
  });
});

describeInChromium("the client's view of devices", (open) => {
  const site = useSite();

  it('tells a login with a security key from one with this device', async () => {
    const [{ page, device, addDevice }, person] = [await open(), await site.signUp()];
    const key = await addDevice({ transport: 'usb' });
    await key.touch(false);
    await loadClient(page, site.origin, { token: person.jwt });
    const { passkey } = await page.evaluate(() => client.register({ onThisDevice: true }));
    expect(passkey.transports).toEqual(['internal']);
    expect(await page.evaluate(() => client.login())).not.toHaveProperty('fromAnotherDevice');

    await device.send('removeVirtualAuthenticator');
    await key.touch(true);
    await page.evaluate(() => client.register());
    expect(await key.credentials()).toHaveLength(1);
    const login = await page.evaluate((email) => client.login({ email }), person.email);
    expect(login.fromAnotherDevice).toBe(true);
  });
});
