import { PasskeyError } from 'nestjs-passkey';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { loadClient, useAccountSite } from '../support/site.js';
import { createCodes, isSignedIn, submitSignUp } from './account-steps.js';

describeInChromium('the sign-up page', (open) => {
  const site = useAccountSite();

  async function atSignUp() {
    const browser = await open();
    await browser.page.goto(site.ui('signup?return_to=/orders'));
    await browser.page.getByLabel('Email').waitFor();
    return browser;
  }

  it('works by keyboard alone, also after a closed prompt, and so does recovery', async () => {
    const [browser, email] = [await atSignUp(), site.newEmail()];
    const { page, device, focused, sees, reaches } = browser;
    const keys = async (...names) => {
      for (const name of names) await page.keyboard.press(name);
    };
    await device.decline();
    await keys('Tab');
    await page.keyboard.type(email);
    await keys('Enter');
    await sees('No passkey was created', 'alert');
    expect([await focused(), await site.userOf(email)]).toEqual(['Email', null]);
    await device.decline(false);
    await keys('Tab', 'Tab', 'Tab');
    expect(await focused()).toBe('Try again');
    await keys('Enter');
    await reaches('Your passkey is ready');
    expect(await focused()).toBe('Your passkey is ready');
    await keys('Tab', 'Enter');
    await reaches('Save your recovery codes');
    expect(await focused()).toBe('Save your recovery codes');
    const [code] = await page.locator('code').allTextContents();
    await keys('Tab', 'Tab', 'Tab', 'Enter');
    await page.getByText('Your orders').waitFor();

    // A closed prompt must not cost the code.
    await page.context().clearCookies();
    await page.goto(site.ui('recover?return_to=/orders'));
    await page.getByLabel('Email').waitFor();
    await device.decline();
    for (const text of [email, code]) {
      await keys('Tab');
      await page.keyboard.type(text);
    }
    await keys('Enter');
    await sees('No passkey was created', 'alert');
    await device.decline(false);
    await keys('Enter');
    await reaches('Delete your lost passkey');
    await keys('Tab', 'Tab', 'Enter');
    await reaches('Replace your recovery codes');
    await keys('Tab', 'Tab', 'Enter');
    await page.getByText('Your orders').waitFor();
    expect(browser.problems).toEqual([]);
  });

  it('leads a user who has an account to the login or to recovery, and keeps their target', async () => {
    const [browser, person] = [await atSignUp(), await site.signUp()];
    await submitSignUp(browser, person.email);
    await browser.sees('already has an account', 'alert');
    await expectAccessible(browser.page, 'signup-account-exists');
    const hrefOf = (name) => browser.page.getByRole('link', { name }).getAttribute('href');
    expect([await hrefOf('Go to sign-in'), await hrefOf('Recover your account')]).toEqual([
      '/api/passkeys/ui/login?return_to=%2Forders',
      '/api/passkeys/ui/recover?return_to=%2Forders',
    ]);
    expect(await browser.device.credentials()).toEqual([]);
  });

  it('puts the focus in the field that the server refused', async () => {
    const browser = await atSignUp();
    await submitSignUp(browser, 'no address', 'Test user');
    await browser.sees('Enter your full email address', 'alert');
    expect(await browser.focused()).toBe('Email');
    await submitSignUp(browser, site.newEmail(), 'x'.repeat(300));
    await browser.sees('That name cannot be used', 'alert');
    expect(await browser.focused()).toBe('Name (optional)');
  });

  it('tells the user to copy the codes by hand if the browser has no clipboard', async () => {
    const browser = await atSignUp();
    await browser.page.evaluate(() => delete Navigator.prototype.clipboard);
    await submitSignUp(browser, site.newEmail());
    const codes = await createCodes(browser);
    await browser.press('Copy');
    await browser.sees('copy them yourself');
    expect(await browser.page.evaluate(() => getSelection().toString())).toContain(codes[9]);
  });
});

describeInChromium('the sign-up page, with a policy that refuses the login', (open) => {
  class ApprovalPolicy {
    beforeAuthentication() {
      throw new PasskeyError('policy_refused', 'Your account waits for <b>approval</b>.');
    }
  }
  const site = useAccountSite({ policies: [ApprovalPolicy] });

  it('says that the passkey exists, and leads to the login instead of a second try', async () => {
    const [browser, email] = [await open(), site.newEmail()];
    await browser.page.goto(site.ui('signup'));
    await submitSignUp(browser, email);
    await browser.sees('waits for <b>approval</b>', 'alert');
    await browser.reaches('Your passkey is ready');
    await expectAccessible(browser.page, 'signup-login-refused');
    expect(await browser.page.getByRole('link').allTextContents()).toEqual(['Go to sign-in']);
    expect(await browser.page.getByRole('button').count()).toBe(0);
    expect([await isSignedIn(browser), await site.userOf(email)]).toMatchObject([false, { email }]);
  });
});

describeInChromium('the sign-up page of an app that has only its own login', (open) => {
  const site = useAccountSite({ login: false });

  it("creates the account, and links to the app's page instead of our login page", async () => {
    const [browser, email] = [await open(), site.newEmail()];
    await browser.page.goto(site.ui('signup?return_to=/'));
    await submitSignUp(browser, email);
    await browser.follow('Continue');
    await browser.page.getByText('Home').waitFor();
    expect([await isSignedIn(browser), await site.userOf(email)]).toMatchObject([false, { email }]);
  });
});

describeInChromium('the sign-up page of an app with its own shell', (open) => {
  const shell = (page) => `<!doctype html><html lang="${page.lang}"><title>${page.title}</title>
    ${page.head}<link rel="stylesheet" href="/site.css" nonce="${page.styleNonce}">
    <style nonce="${page.styleNonce}">:root { color-scheme: light dark; font-family: sans-serif } body { margin: 0; background: Canvas }</style>
    <header><img src="/logo.svg" width="32" alt="${page.siteName}"></header><main>${page.content}</main>`;
  const site = useAccountSite({ pages: { shell }, recovery: { codes: false } });

  it("has the app's styles and images, and goes straight on where there are no codes", async () => {
    const browser = await open();
    const { page } = browser;
    await page.goto(site.ui('signup?return_to=/orders'));
    await page.getByLabel('Email').waitFor();
    await expectAccessible(page, 'shell');
    expect(
      await page.evaluate(() => [
        getComputedStyle(document.querySelector('body > header')).padding,
        getComputedStyle(document.body).margin,
        document.images[0].naturalWidth > 0,
      ]),
    ).toEqual(['16px', '0px', true]);
    await submitSignUp(browser, site.newEmail());
    await page.getByText('Your orders').waitFor();
    expect([await isSignedIn(browser), browser.problems]).toEqual([true, []]);
  });
});

describeInChromium("the elements on an app's own page, without cookies", (open) => {
  const site = useAccountSite({ cookie: false, pages: false });

  it('share the token through their client, use their own text, and dispatch events', async () => {
    const [browser, email] = [await open(), site.newEmail()];
    const { page, press, sees } = browser;
    const add = (name, attributes = {}) =>
      page.evaluate(
        ([name, attributes]) => {
          const element = Object.assign(document.createElement(name), { client });
          for (const entry of Object.entries(attributes)) element.setAttribute(...entry);
          document.querySelector('main').append(element);
        },
        [name, attributes],
      );
    await loadClient(page, site.origin);
    await page.evaluate(() => {
      window.events = [];
      for (const type of ['passkey-change', 'passkey-login', 'passkey-logout'])
        addEventListener(type, ({ detail }) => window.events.push([type, detail?.user?.email]));
    });
    await add('passkey-signup', { text: '{ "passkeyCreated": "Fertig" }' });
    await submitSignUp(browser, email);
    await page.getByRole('heading', { name: 'Fertig', level: 2 }).waitFor();
    await add('passkey-sessions');
    await sees('This device', 'listitem');
    await add('passkey-logout');
    await press('Sign out');
    await sees('You are signed out');
    expect(await page.evaluate(() => [client.token, window.events])).toEqual([
      undefined,
      [
        ['passkey-change', undefined],
        ['passkey-login', email],
        ['passkey-logout', undefined],
      ],
    ]);
    expect(await page.getByRole('link').count()).toBe(0);
  });
});
