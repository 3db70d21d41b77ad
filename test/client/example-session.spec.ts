import { on } from 'node:events';
import { chromium } from 'playwright-core';
import { LAUNCH_OPTIONS } from '../../scripts/checks/chromium.js';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { bodyOf } from '../support/client.js';
import { startExample } from '../support/example.js';
import { holdNext, signUp } from './example-steps.js';

const ORDER = { Name: 'First user', Email: 'first@acme.example', Address: '1 Example Road' };

describeInChromium("the example's session", (open) => {
  let example;
  beforeAll(async () => (example = await startExample()));
  afterAll(() => example?.stop());

  /** Returns the token too. The authenticator then waits for a touch, so that autofill signs nobody in. */
  async function signedInWithPasskey() {
    const browser = await signUp(await open(), example.url, 'First user');
    await browser.addPasskey();
    const login = browser.page.waitForResponse('**/api/passkeys/login');
    await browser.press('Sign out');
    const { token } = await (await login).json();
    await browser.sees('Used for this session', 'listitem');
    // An element that is still loading would notice an ended session before the test's own request does.
    await browser.page.locator('passkey-sessions').getByRole('listitem').first().waitFor();
    await browser.page.locator('passkey-recovery-codes').getByRole('button').waitFor();
    await browser.device.touch(false);
    return { ...browser, token };
  }

  const endOnServer = async (token) =>
    expect((await example.post('logout', {}, { token })).status).toBeLessThan(300);

  async function expectSignedOut(page) {
    await page.getByRole('heading', { name: 'New here?' }).waitFor();
    expect(await page.locator('body').textContent()).not.toContain('First user');
    expect(await page.evaluate(() => JSON.stringify(sessionStorage))).not.toMatch(/eyJ|pk\w_/);
  }

  it('clears before the server answers, says if it was not reached, and tries again', async () => {
    const { page, press, sees, token } = await signedInWithPasskey();
    const { arrived } = await holdNext(page, '**/logout');
    await press('Sign out');
    await expectSignedOut(page);
    await (await arrived).abort();
    await page.getByText('the server was not reached').waitFor();
    await expectAccessible(page, 'example-sign-out-failed');
    bodyOf(await example.get('/me', { token }));

    await press('Try again');
    await sees('You are signed out.', 'alert');
    bodyOf(await example.get('/me', { token }), 401);
  });

  it('clears in a second tab', async () => {
    const { page, press } = await signUp(await open(), example.url, 'First user');
    const [tab] = await Promise.all([
      page.waitForEvent('popup'),
      page.evaluate(() => void window.open('/')),
    ]);
    await tab.locator('header').getByText('First user').waitFor();
    await press('Sign out');
    await expectSignedOut(tab);
    await tab.reload();
    await expectSignedOut(tab);
  });

  it.each([
    ['nobody', 'New here?', undefined],
    ['the next person', 'Second user', 'Second user'],
  ])('shows %s in a page from the back/forward cache', async (_, expected, nextUser) => {
    const ignoreDefaultArgs = ['--disable-back-forward-cache'];
    const browser = await chromium.launch({ ...LAUNCH_OPTIONS, ignoreDefaultArgs });
    try {
      const page = await browser.newPage();
      const press = (name) => page.getByRole('button', { name, exact: true }).click();
      await signUp({ page, press }, example.url, 'First user');
      await page.getByText('no passkeys yet').waitFor();
      // Playwright cannot read a restored page, so the page reports its text. One that is loaded anew would not.
      const reports = on(page.context(), 'request', { signal: AbortSignal.timeout(45_000) });
      await page.evaluate(() => {
        const report = () =>
          fetch(`/report?${new URLSearchParams({ text: document.body.innerText })}`);
        addEventListener('pageshow', () => setInterval(report, 100));
      });
      await page.goto(`${example.url}/?later`);
      await press('Sign out');
      if (nextUser) await signUp({ page, press }, undefined, nextUser);
      else await page.getByText('You are signed out.').waitFor();

      await page.evaluate(() => history.back());
      for await (const [request] of reports) {
        const text = new URL(request.url()).searchParams.get('text') ?? '';
        expect(text).not.toContain('First user');
        if (text.includes(expected)) break;
      }
    } finally {
      await browser.close();
    }
  });

  it('does not send a slow order as the next person who signs in', async () => {
    const browser = await signUp(await open(), example.url, 'First user');
    const { page, press, fill, sees } = browser;
    const orders = [];
    page.on('request', (request) => request.url().endsWith('/checkout') && orders.push(request));
    await fill('#checkout', ORDER);
    await page.getByLabel('Payment').selectOption('Card');
    await page.getByLabel('Save these details').check();
    const { arrived } = await holdNext(page, '**/api/autofill/profile');
    await press('Place order');
    const slow = await arrived;
    await press('Sign out');
    await signUp(browser, undefined, 'Second user');

    await slow.fulfill({ json: {} });
    await press('Open the vault');
    await sees('Add a passkey first');
    expect(orders.map((order) => order.postData())).toEqual([]);
  });

  it('says that a transfer may be lost if the user signs out while it is on its way', async () => {
    const { page, press, fill } = await signUp(await open(), example.url);
    await fill('#transfer', { Payee: 'Savings', Amount: '25' });
    const { arrived } = await holdNext(page, '**/transfers');
    await press('Confirm and send');
    await arrived;
    await press('Sign out');
    expect(await page.locator('#notice:not(:empty)').textContent()).toContain(
      'The transfer may not have gone through.',
    );
  });

  it('says that a transfer was not sent if the session has ended', async () => {
    const { page, press, fill, sees, token } = await signedInWithPasskey();
    await endOnServer(token);
    await page.setViewportSize({ width: 360, height: 640 });
    await fill('#transfer', { Payee: 'Savings', Amount: '25' });
    await press('Confirm and send');
    await expectSignedOut(page);
    await sees('Your session has ended. The transfer did not go through.', 'alert');
    expect((await page.locator('#notice').boundingBox()).y).toBeGreaterThan(-1);
    await expectAccessible(page, 'example-session-ended');
  });

  it('signs nobody in to fill the checkout form after the session has ended', async () => {
    const { page, press, sees, device, token } = await signedInWithPasskey();
    await endOnServer(token);
    // The authenticator now answers any prompt, so the first screen must not offer it in the autofill list.
    await page.evaluate(() => {
      PublicKeyCredential.isConditionalMediationAvailable = async () => false;
      PublicKeyCredential.getClientCapabilities = async () => ({});
    });
    await device.touch(true);
    const logins = [];
    page.on('request', (request) => request.url().endsWith('/login') && logins.push(request.url()));
    await press('Fill in with my passkey');
    await page.getByText(/Filled in|Your session has ended/).waitFor();
    expect(logins).toEqual([]);
    await sees('Your session has ended.', 'alert');
    await expectSignedOut(page);
  });
});
