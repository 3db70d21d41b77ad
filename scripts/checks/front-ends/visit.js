// What a user does in the apps of test/client/front-ends/. The React app and the Vue app look the same.
import assert from 'node:assert/strict';
import { addAuthenticator } from '../chromium.js';

const EMAIL = 'user@example.com';

/** Runs in the page. It keeps each request for the autofill list, and passes it on to the browser. */
const WATCH_OFFERS = `{
  const offers = (window.offers = []);
  const get = navigator.credentials.get.bind(navigator.credentials);
  navigator.credentials.get = (options) => {
    const offer = { isOpen: true };
    if (options.mediation === 'conditional') offers.push(offer);
    return get(options).finally(() => (offer.isOpen = false));
  };
}`;

async function openPage(browser, name) {
  const page = await browser.newPage({ viewport: { width: 720, height: 560 } });
  page.setDefaultTimeout(20_000);
  await page.addInitScript(WATCH_OFFERS);
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => {
    // Chromium logs the API's refusals: that nobody is signed in, and that the last passkey must stay.
    const isExpected = /status of (401|409)/.test(message.text());
    if (['warning', 'error'].includes(message.type()) && !isExpected) problems.push(message.text());
  });
  const folder = process.env.SCREENSHOTS_DIR;
  return {
    page,
    problems,
    device: await addAuthenticator(page),
    press: (label) => page.getByRole('button', { name: label, exact: true }).click(),
    sees: (text) => page.getByText(text).waitFor(),
    photograph: (step) => folder && page.screenshot({ path: `${folder}/${name}-${step}.png` }),
    /** Waits until this many autofill offers are open, and returns how many the page has made in all. */
    async waitForOffers(count) {
      await page.waitForFunction(`offers.filter(({ isOpen }) => isOpen).length === ${count}`);
      return page.evaluate('offers.length');
    },
  };
}

async function signUpWithElement({ page, device, press, sees, photograph }) {
  await sees('Signed in: false');
  await page.getByLabel('Email').fill(EMAIL);
  await photograph('sign-up');
  await device.touch(true);
  await press('Create account');
  await sees('Joined as 1');
  await sees(`Signed in: true ${EMAIL}`);
}

async function staySignedInAfterReload({ page, sees }, { cookie }) {
  await page.reload();
  await sees('Signed in: true');
  const cookies = (await page.context().cookies()).length;
  const storedTokens = await page.evaluate(
    "Object.values(sessionStorage).filter((value) => value.startsWith('pkt_')).length",
  );
  assert.deepEqual([cookies, storedTokens], cookie ? [1, 0] : [0, 1]);
}

/** These steps need the CORS settings for `X-Passkey-Proof`, `PATCH` and `DELETE`. */
async function managePasskeys({ page, press, sees, photograph }) {
  await press('Verify');
  await sees('Verified');
  await press('Account');
  await page.getByRole('button', { name: /^Rename/ }).click();
  await page.getByRole('textbox').fill('Laptop');
  await press('Save');
  await sees('You changed Laptop.');
  await sees('Add another device');
  await photograph('account');

  // The server keeps the last passkey, but its answer must get through to the page.
  await press('Delete: Laptop');
  const [response] = await Promise.all([
    page.waitForResponse((candidate) => candidate.request().method() === 'DELETE'),
    press('Delete'),
  ]);
  assert.equal((await response.json()).code, 'last_passkey');
}

async function signInWithHook(
  { page, device, press, sees, waitForOffers, photograph },
  { framework },
) {
  await device.touch(false);
  await press('Hook');
  await press('Sign out');
  await sees('Signed in: false');
  assert.equal(await waitForOffers(1), 1, 'A logout starts one offer.');
  await press('Join');
  await waitForOffers(0);
  await press('Hook');
  assert.equal(await waitForOffers(1), 2, 'A mount starts one offer, also in StrictMode.');
  if (framework === 'react')
    assert.equal(await page.evaluate('effectRuns'), 4, 'StrictMode is on.');
  await press('Language');

  await device.decline(true);
  await device.touch(true);
  assert.equal(await waitForOffers(1), 2, 'A render starts no offer.');
  await press('Sign in');
  await page.getByRole('alert').filter({ hasText: /./ }).waitFor();
  await page.waitForFunction('offers.length === 3');
  await waitForOffers(0);
  await photograph('declined');

  // The declined offer has ended. A click in the field starts a new one, which the authenticator answers.
  await device.decline(false);
  await page.getByLabel('Email').dispatchEvent('click');
  await sees(`Signed in: true ${EMAIL}`);
  await page.getByRole('alert').filter({ hasText: /./ }).waitFor({ state: 'detached' });
  await device.touch(false);
  await press('Sign out');

  // The authenticator does not answer an offer that was open before it was touched, so the button signs in.
  await waitForOffers(1);
  await page.getByLabel('Email').fill(EMAIL);
  await device.touch(true);
  await press('Sign in');
  await sees(`Signed in: true ${EMAIL}`);
  await device.touch(false);
  await press('Sign out');
  await sees('Signed in: false');
}

async function signInWithElement({ page, device, press, sees, waitForOffers, photograph }) {
  await page.reload();
  await sees('Signed in: false');
  await press('Element');
  await waitForOffers(1);
  await page.getByRole('checkbox').check();
  await page.waitForFunction('offers.length === 2');
  await press('Language');
  await sees('Mit Passkey anmelden');
  assert.equal(await page.getByRole('textbox').inputValue(), EMAIL);
  assert(await page.getByRole('checkbox').isChecked());
  assert.equal(await waitForOffers(1), 2, 'Other text starts no offer.');
  await photograph('login');
  await device.touch(true);
  await press('Mit Passkey anmelden');
  await sees(`Signed in: true ${EMAIL}`);
}

export async function visit(browser, url, { framework, cookie }) {
  const user = await openPage(browser, `${framework}-${cookie ? 'cookie' : 'bearer'}`);
  try {
    await user.page.goto(url);
    await signUpWithElement(user);
    await staySignedInAfterReload(user, { cookie });
    await managePasskeys(user);
    await signInWithHook(user, { framework });
    await signInWithElement(user);
    assert.deepEqual(user.problems, []);
  } catch (error) {
    console.error(user.problems, await user.page.locator('body').ariaSnapshot());
    throw error;
  } finally {
    await user.page.close();
  }
}
