import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { startExample } from '../support/example.js';
import { holdNext, signUp } from './example-steps.js';

describeInChromium("the example's forms", (open) => {
  let example;
  beforeAll(async () => (example = await startExample()));
  afterAll(() => example?.stop());

  const signedUp = async () => signUp(await open(), example.url);

  it('show that they are busy, and send once', async () => {
    const { page, press, sees } = await signedUp();
    const requests = [];
    page.on('request', (request) => request.url().endsWith('/vault') && requests.push(request));
    const { arrived } = await holdNext(page, '**/vault');
    await press('Open the vault');
    await sees('Please wait');
    await press('Open the vault');
    await expectAccessible(page, 'example-busy');
    await (await arrived).continue();
    await sees('Add a passkey first');
    expect(requests).toHaveLength(1);
  });

  it('do not call a transfer failed whose answer was lost', async () => {
    const { page, press, fill } = await signedUp();
    await page.route('**/transfers', (route) => route.abort());
    await fill('#transfer', { Payee: 'Savings', Amount: '5' });
    await press('Confirm and send');
    expect(await page.locator('#transfer .failed').textContent()).toContain(
      'may have gone through',
    );
  });

  it.each([
    [502, '<html>Bad Gateway</html>'],
    [200, '<html>Log in to this network</html>'],
  ])('explain a %d that is not JSON', async (status, body) => {
    const { page, press } = await signedUp();
    await page.route('**/vault', (route) => route.fulfill({ status, body }));
    await press('Open the vault');
    expect(await page.locator('#vault .failed').textContent()).toBe(
      `The server has a problem (${status}). Please try again later.`,
    );
  });

  it('give up on a server that does not answer, and can be used again', async () => {
    const browser = await open();
    await browser.page.clock.install();
    const { page, press, sees } = await signUp(browser, example.url);
    const { arrived } = await holdNext(page, '**/vault');
    await press('Open the vault');
    await arrived;
    await page.clock.fastForward('02:00');
    await sees('took too long');
    await press('Open the vault');
    await sees('Add a passkey first');
    expect(await page.locator('form[aria-busy]').count()).toBe(0);
  });

  it.each([
    ['to', { Payee: '   ', Amount: '5' }],
    ['amount', { Payee: 'Savings', Amount: '1e21' }],
  ])('refuse a transfer with a bad "%s" before any prompt', async (field, fields) => {
    const { page, fill } = await signedUp();
    await fill('#transfer', fields);
    const invalid = page.locator('#transfer input:invalid');
    expect(await invalid.evaluateAll((all) => all.map(({ name }) => name))).toEqual([field]);
  });

  it('offer a passkey after a sign-up with a password', async () => {
    const { page, reaches, sees, device } = await signedUp();
    await reaches('Sign in faster next time');
    await page.locator('passkey-offer').getByRole('button', { name: 'Add a passkey' }).click();
    await sees('Never used', 'listitem');
    expect(await device.credentials()).toHaveLength(1);
  });

  it('have visible buttons in a browser without light-dark()', async () => {
    const browser = await open();
    // To Chromium, a function with another name is as unknown as the real one is to Safari 16.
    await browser.page.route('**/style.css', async (route) => {
      const css = await (await route.fetch()).text();
      await route.fulfill({ contentType: 'text/css', body: css.replaceAll('light-dark(', 'no(') });
    });
    const { page } = await signUp(browser, example.url);
    const button = page.getByRole('button', { name: 'Confirm and send' });
    expect(await button.evaluate((node) => getComputedStyle(node).backgroundColor)).toBe(
      'rgb(11, 107, 93)',
    );
  });
});
