import assert from 'node:assert/strict';
import { addAuthenticator, launchChromium } from '../chromium.js';

export const EMAIL = 'user@example.com';

/**
 * Does what a new user does: signs up, makes recovery codes, opens the guarded page, signs out and signs in
 * again. `guardedText` is what the guarded page must show.
 */
export async function signUpInBrowser({ signUpUrl, guardedUrl, manageUrl, guardedText }) {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const scriptErrors = [];
    page.on('pageerror', (error) => scriptErrors.push(error.message));
    const { touch: setTouched } = await addAuthenticator(page);
    const press = (name) => page.getByRole('button', { name, exact: true }).click();
    const pressAndExpect = async (name, route) => {
      const [response] = await Promise.all([page.waitForResponse(`**/${route}`), press(name)]);
      assert(response.ok(), `/${route} answered ${response.status()}.`);
    };
    const expectLoginPage = async () => {
      await page.goto(guardedUrl);
      assert.match(page.url(), /\/ui\/login\?/);
    };

    await expectLoginPage();
    await page.goto(signUpUrl);
    await setTouched(true);
    await page.getByLabel('Email').fill(EMAIL);
    await pressAndExpect('Create account', 'register');
    await pressAndExpect('Create recovery codes', 'recovery-codes');
    await page.goto(guardedUrl);
    await page.getByText(guardedText).waitFor();

    await page.goto(manageUrl);
    // While it is touched, the authenticator would answer the login page's autofill request at once.
    await setTouched(false);
    await pressAndExpect('Sign out', 'logout');
    await page.waitForURL('**/ui/login*');
    await expectLoginPage();

    await setTouched(true);
    await page.reload();
    await page.waitForURL(guardedUrl);
    await page.getByText(guardedText).waitFor();
    assert.deepEqual(scriptErrors, []);
  } finally {
    await browser.close();
  }
}
