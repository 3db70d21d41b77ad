import { describeInChromium } from '../support/chromium.js';
import { loadClient, useSite } from '../support/site.js';

describeInChromium('sign-in from the autofill list', (open) => {
  const site = useSite({ timeoutMs: 3000, challengeTtlMs: 3000 });

  async function waiting() {
    const [browser, person] = [await open(), await site.signUp()];
    await loadClient(browser.page, site.origin, { token: person.jwt });
    await browser.page.evaluate(() => client.register());
    await browser.device.touch(false);
    const asked = () => browser.page.waitForResponse('**/verify/options');
    await Promise.all([
      asked(),
      browser.page.evaluate(() => {
        window.stopper = new AbortController();
        window.offer = client.loginWithAutofill({ signal: window.stopper.signal });
      }),
    ]);
    return { ...browser, person, asked };
  }

  it('renews its challenge, and so works after the first has expired', async () => {
    const { page, device, person, asked } = await waiting();
    await asked();
    await asked();
    await device.touch(true);
    expect((await page.evaluate(() => window.offer)).user.id).toBe(person.id);
  });

  it('yields to a click on the button', async () => {
    const { page, device, person } = await waiting();
    await page.route('**/verify/options', async (route) => {
      if (route.request().postDataJSON().email) await device.touch(true);
      await route.continue();
    });
    const login = page.evaluate((email) => client.login({ email }), person.email);
    expect(await page.evaluate(() => window.offer)).toBeUndefined();
    expect((await login).user.id).toBe(person.id);
  });

  it('ends when it is aborted', async () => {
    const { page } = await waiting();
    expect(await page.evaluate(() => (window.stopper.abort(), window.offer))).toBeUndefined();
  });
});
