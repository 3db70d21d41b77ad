// Steps that several suites take in the ready-made pages. `browser` is what `describeInChromium` opens.

/** Fills in the sign-up form, on which the browser must be, and sends it. */
export async function submitSignUp({ fill, press }, email, name = '') {
  await fill('Email', email);
  await fill('Name (optional)', name);
  await press('Create account');
}

/** Takes the offer of recovery codes, and returns them. */
export async function createCodes({ page, press }) {
  await press('Create recovery codes');
  await page.locator('code').first().waitFor();
  return page.locator('code').allTextContents();
}

/** Signs up on a site without a mailer, and opens the account page. */
export async function signUpAndManage(site, browser, email = site.newEmail()) {
  await browser.page.goto(site.ui('signup?return_to=/api/passkeys/ui/manage'));
  await submitSignUp(browser, email);
  await browser.press('Not now');
  await browser.sees('This device', 'listitem');
  return site.userOf(email);
}

/** The same, on a site with a mailer. */
export async function signUpByMailAndManage(site, browser, email = site.newEmail()) {
  await site.post('signup', { email });
  await browser.page.goto((await site.nextMail('sign_up', email)).link);
  await browser.press('Create a passkey');
  await browser.press('Not now');
  await browser.page.waitForURL(`${site.origin}/`);
  await browser.page.goto(site.ui('manage'));
  await browser.sees('This device', 'listitem');
  return site.userOf(email);
}

/** A touched device would at once answer the autofill request of the login page, so this lets go of it. */
export async function signOut({ device, press, reaches }) {
  await device.touch(false);
  await press('Sign out');
  await reaches('Sign in');
}

/** Presses the login page's button, and touches the device only then, so that autofill cannot come first. */
export async function signIn({ page, device, fill, press }, email) {
  await fill('Email (optional)', email);
  await page.route('**/verify/options', async (route) => {
    if (route.request().postDataJSON().email) await device.touch(true);
    await route.continue();
  });
  await press('Sign in with a passkey');
  await page.waitForURL((url) => !url.pathname.endsWith('/login'));
  await page.unroute('**/verify/options');
}

/** Whether the browser's cookies open a guarded page. */
export async function isSignedIn({ page }) {
  return (await page.request.get(new URL('/orders', page.url()).href)).status() === 200;
}
