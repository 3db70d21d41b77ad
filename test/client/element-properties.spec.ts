import { describeInChromium } from '../support/chromium.js';
import { loadClient, useAccountSite } from '../support/site.js';

const SIGN_IN = 'Sign in with a passkey';

describeInChromium('the properties and attributes of the elements', (open) => {
  const site = useAccountSite({ cookie: false, pages: undefined });

  /** A page with a signed-in `client`. `challenges` counts the requests for a login's options. */
  async function signedIn() {
    const [browser, person] = [await open(), await site.signUp()];
    const { page, device } = browser;
    await loadClient(page, site.origin, { token: person.jwt });
    await page.evaluate(() => client.register({ label: 'Laptop' }));
    await device.touch(false);
    const requests = [];
    page.on('request', (request) => requests.push(request.url()));
    const challenges = () => requests.filter((url) => url.endsWith('/verify/options')).length;
    return { ...browser, person, requests, challenges };
  }

  /** Runs `script` with the page's element as `element`, and waits until the element has reacted. */
  const change = (page, script) =>
    page.evaluate(`{
      const element = document.querySelector('main > *');
      ${script};
      new Promise((resolve) => setTimeout(resolve));
    }`);
  const show = (page, html) =>
    change(page, `document.querySelector('main').innerHTML = ${JSON.stringify(html)}`);

  it('takes properties that were set before the element was defined, and later ones too', async () => {
    const { page, problems } = await open();
    await page.goto(site.origin);
    await show(page, '<passkey-logout></passkey-logout>');
    await change(page, `element.text = { signOut: 'Early' }`);
    await page.evaluate(`import('/api/passkeys/client.js').then(() => {})`);
    await page.getByRole('button', { name: 'Early' }).waitFor();
    await change(page, `element.text = { signOut: 'Late' }`);
    expect([await page.getByRole('button').textContent(), problems]).toEqual(['Late', []]);
  });

  it('loads once for a client that is set after the start, and not again when the element moves', async () => {
    const { page, sees, requests } = await signedIn();
    await show(page, '<passkey-manager></passkey-manager>');
    await sees(/./, 'alert');
    requests.length = 0;

    await change(page, 'element.client = client');
    await page.getByText('Laptop').waitFor();
    await change(page, 'element.client = client; element.parentNode.append(element)');
    await page.evaluate(() => fetch('/'));
    expect(requests).toEqual([`${site.origin}/api/passkeys`, `${site.origin}/`]);
    expect(await page.getByRole('alert').allTextContents()).not.toContainEqual(
      expect.stringMatching(/./),
    );
  });

  it('keeps what the user typed, the focus and the autofill offer when the text changes', async () => {
    const { page, focused, challenges } = await signedIn();
    const offered = page.waitForResponse('**/verify/options');
    await show(page, '<passkey-login></passkey-login>');
    await offered;
    await page.getByLabel('Email').fill('typed@');

    await change(page, `element.text = { email: 'E-Mail' }; element.setAttribute('remember', '')`);
    await page.keyboard.type('example.com');
    expect(await page.getByLabel('E-Mail').inputValue()).toBe('typed@example.com');
    expect(await page.getByRole('checkbox').count()).toBe(1);
    expect([await focused(), challenges()]).toEqual(['E-Mail', 1]);
  });

  it('shows nothing of an account after a logout, and shows it again after a login', async () => {
    const { page, press, device } = await signedIn();
    await device.touch(true);
    await show(
      page,
      '<passkey-recovery-codes></passkey-recovery-codes><passkey-manager></passkey-manager>',
    );
    await change(page, `for (const each of element.parentNode.children) each.client = client`);
    await press('Create recovery codes');
    await page.locator('code').first().waitFor();
    await change(page, 'client.token = client.token');
    expect(await page.locator('code').count()).toBe(10);

    await page.evaluate(() => client.logout());
    expect(await page.locator('code, li').count()).toBe(0);
    await page.evaluate(() => client.login());
    await page.getByText('Laptop').waitFor();
    expect(await page.locator('code').count()).toBe(0);
  });

  it("leaves the nodes of the page's heading in place, and goes back to its form after a logout", async () => {
    const { page, fill, press, reaches } = await open();
    await loadClient(page, site.origin);
    await show(
      page,
      '<passkey-signup><h1 slot="heading" style="display: block">Join <b>us</b></h1></passkey-signup>',
    );
    await change(page, 'element.client = client');
    await fill('Email', site.newEmail());
    await press('Create account');
    await reaches('Your passkey is ready');
    expect([await page.locator('h1 > b').count(), await page.getByRole('heading').count()]).toEqual(
      [1, 1],
    );
    await page.evaluate(() => client.logout());
    await reaches('Join us');
    expect(await page.locator('h1').count()).toBe(1);
  });

  it('draws nothing again for a new object with equal text', async () => {
    const { page } = await signedIn();
    await show(page, '<passkey-logout></passkey-logout>');
    await change(page, `element.text = { signOut: 'Bye' }`);
    const button = await page.getByRole('button', { name: 'Bye' }).elementHandle();
    await change(page, `element.text = { signOut: 'Bye' }`);
    expect(await button.evaluate(({ isConnected }) => isConnected)).toBe(true);
  });

  it('translates an open form and a shown error', async () => {
    const { page, press, sees } = await signedIn();
    await show(page, '<passkey-manager keep-last></passkey-manager>');
    await change(page, 'element.client = client');
    await press('Rename: Laptop');
    await page.getByRole('textbox').fill('Desk');
    await change(page, `element.text = { label: 'Bezeichnung', cancel: 'Abbrechen' }`);
    expect(await page.getByRole('textbox', { name: 'Bezeichnung' }).inputValue()).toBe('Desk');
    await press('Abbrechen');
    await press('Delete: Laptop');
    await change(page, `element.setAttribute('text', '{ "last_passkey": "Der letzte." }')`);
    await sees('Der letzte.', 'alert');
  });

  it('follows a change of `verify`, and takes "false" as off', async () => {
    const { page, press, device, person } = await signedIn();
    await show(page, '<passkey-login verify="false"></passkey-login>');
    await page.getByRole('button', { name: SIGN_IN }).waitFor();
    await change(page, `element.client = client; element.setAttribute('verify', '')`);
    await change(page, `addEventListener('passkey-login', (event) => (window.got = event.detail))`);
    await device.touch(true);
    await press('Continue with your passkey');
    const result = await (await page.waitForFunction('window.got')).jsonValue();
    expect(result).toMatchObject({ user: { id: person.id }, proof: expect.any(String) });
  });

  it('has no member that React or Vue would overwrite in place of an attribute', async () => {
    const { page } = await open();
    await loadClient(page, site.origin);
    const clashes = await page.evaluate(() =>
      'signup login enroll recover manager offer recovery-codes sessions lock-down logout'
        .split(' ')
        .map((name) => document.createElement(`passkey-${name}`))
        .flatMap((element) =>
          ['email', 'remember', 'verify', 'methods', 'account', 'reason'].filter(
            (name) => name in element,
          ),
        ),
    );
    expect(clashes).toEqual([]);
  });

  it('names bad text and a client that came as an attribute, and stays usable', async () => {
    const { page, problems } = await signedIn();
    await show(page, '<passkey-login text="{oops" client="[object Object]"></passkey-login>');
    await page.getByRole('button', { name: SIGN_IN }).waitFor();
    expect(problems).toEqual([
      'The text of <passkey-login> is not a JSON object: {oops',
      expect.stringContaining('got "client" as an attribute'),
    ]);
  });
});
