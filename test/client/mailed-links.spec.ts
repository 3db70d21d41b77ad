import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { PasskeyService } from 'nestjs-passkey';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { loadClient, useAccountSite } from '../support/site.js';

describeInChromium('a mailed link', (open) => {
  const site = useAccountSite({ hasMailer: true });
  const service = () => site.nest.get(PasskeyService);

  async function invite() {
    const person = await site.signUp();
    const token = await service().createEnrollment(person.id, { login: true });
    return { ...person, token, link: site.ui(`enroll#token=${token}`) };
  }

  it('can be carried over from a web view without WebAuthn, before any press', async () => {
    const { link } = await invite();
    const { page, press, sees, reaches } = await open({
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    await page.addInitScript(() => delete window.PublicKeyCredential);
    await page.goto(link);
    await reaches('Open this link in your browser');
    await press('Copy link');
    await sees('Link copied');
    await expectAccessible(page, 'link-other-browser');
    expect([page.url(), await page.evaluate(() => navigator.clipboard.readText())]).toEqual([
      link,
      link,
    ]);
  });

  it.each(['NotSupportedError', 'NotAllowedError'])(
    'can be carried over from a web view that throws %s',
    async (name) => {
      const { link, email } = await invite();
      const { page, press, reaches } = await open();
      await page.goto(link);
      await page.evaluate((name) => {
        navigator.credentials.create = () => Promise.reject(new DOMException('', name));
      }, name);
      await press('Create a passkey');
      if (name === 'NotAllowedError') await press('Use another browser');
      await reaches('Open this link in your browser');
      expect([page.url(), await page.getByLabel('Copy link').inputValue()]).toEqual([link, link]);
      await press('Try again');
      await page.getByText(email).waitFor();
      expect(page.url()).toBe(site.ui('enroll'));
    },
  );

  it.each(['%23token=', '%2523token%253D', '?from=mail%23token%3D'])(
    'works with %s in place of #token=',
    async (mangled) => {
      const { link, email } = await invite();
      const { page } = await open();
      await page.goto(link.replace('#token=', mangled));
      await page.getByText(email).waitFor();
      expect(page.url()).not.toContain('pke_');
    },
  );

  it('says what a recovery will do, and says it for no other link', async () => {
    const [{ page }, { link, email }] = [await open(), await invite()];
    const warning = page.getByText(/disables your other passkeys.*only on a device of your own/);
    await page.goto(link);
    await page.getByText(email).waitFor();
    expect(await warning.count()).toBe(0);
    await site.post('recover', { email });
    await page.goto((await site.nextMail('recovery', email)).link);
    await warning.waitFor();
    await expectAccessible(page, 'enroll-recovery');
  });

  it('is not promised for something that is no email address', async () => {
    const { page, fill, press, sees, focused } = await open();
    await page.goto(site.ui('recover'));
    await fill('Email', 'user.example.com');
    await press('Send me a link');
    await sees('Enter your full email address', 'alert');
    expect(await focused()).toBe('Email');
  });

  it('is for its own account on a server that reads it only as a bearer token, whoever is signed in', async () => {
    const [{ page, device }, signedIn, invited] = [await open(), await invite(), await invite()];
    await loadClient(page, site.origin);
    const register = ({ token }) =>
      page.evaluate((enrollmentToken) => client.register({ enrollmentToken, login: true }), token);
    await register(signedIn);
    await device.send('clearCredentials');
    await page.route('**/register{,/options}', async (route) => {
      const postData = { ...route.request().postDataJSON(), enrollment_token: undefined };
      const response = await route.fetch({ postData });
      await route.fulfill({
        response,
        headers: { ...response.headers(), 'x-passkey-token-kind': '' },
      });
    });
    expect((await register(invited)).user.id).toBe(invited.id);
    expect(await service().list(signedIn.id)).toHaveLength(1);
  });

  describe('behind a proxy with Basic authentication', () => {
    const httpCredentials = { username: 'staging', password: 'secret' };
    const refused = [];
    let proxy;
    beforeAll(async () => {
      proxy = createServer((request, response) => {
        const { url, method, headers } = request;
        if (headers.authorization !== `Basic ${btoa('staging:secret')}`) {
          refused.push(method);
          return response.writeHead(401, { 'WWW-Authenticate': 'Basic realm="staging"' }).end('No');
        }
        const path = URL.parse(url).pathname + URL.parse(url).search;
        request.pipe(
          forward(site.url + path, { method, headers }, (answer) =>
            answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
          ),
        );
      }).listen(0, '127.0.0.1');
      await once(proxy, 'listening');
    });
    afterAll(() => (proxy.closeAllConnections(), proxy.close()));

    // The browser is told to send all requests through the proxy, so that the page keeps the site's origin.
    const openBehindProxy = () =>
      open({
        httpCredentials,
        proxy: { server: `http://127.0.0.1:${proxy.address().port}`, bypass: '<-loopback>' },
      });

    it('works, and has expired only if the app says so', async () => {
      const [{ page, press, reaches }, { link, id }] = [await openBehindProxy(), await invite()];
      await page.goto(link);
      await press('Create a passkey');
      await reaches('Your passkey is ready');
      await page.goto(link);
      await reaches('This link no longer works');
      expect([await service().list(id), refused]).toMatchObject([
        [{}],
        expect.not.arrayContaining(['POST']),
      ]);
      expect(refused).toContain('GET');
    });

    it("the proxy's refusal is not taken for the end of a session", async () => {
      const { page } = await open();
      await loadClient(page, site.origin);
      await page.route('**/api/**', (route) =>
        route.fulfill({ status: 401, headers: { 'WWW-Authenticate': 'Basic realm="staging"' } }),
      );
      const calls = () =>
        Promise.all([client.isSignedIn(), client.list(), client.logout()].map(codeOf));
      expect(await page.evaluate(calls)).toEqual(Array(3).fill('server_error'));
    });
  });
});
