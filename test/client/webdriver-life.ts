// The tests that Firefox and WebKitGTK share. Chromium has its own, in account-life.spec.ts.
import { PasskeyService } from 'nestjs-passkey';
import { newDevice } from '../support/client.js';
import { advanceClock } from '../support/clock.js';
import { addPageScript } from '../support/page-script.js';
import { useAccountSite } from '../support/site.js';
import { controlsOf, eventually } from '../support/webdriver.js';

const LONG = 180_000;

/** Runs in each page, and reports script errors and whatever the Content-Security-Policy blocks. */
function reportProblems(report) {
  addEventListener('error', ({ message }) => report(message));
  addEventListener('unhandledrejection', ({ reason }) => report(String(reason)));
  addEventListener('securitypolicyviolation', ({ violatedDirective, blockedURI }) =>
    report(`${violatedDirective} blocked ${blockedURI}`),
  );
}

/**
 * Adds the tests to the enclosing suite. `browser` has these members:
 * - `name` starts the names of its screenshots.
 * - `start()` returns a WebDriver session.
 * - `useNewDevice(driver)` replaces the authenticator with an empty one.
 * - `decline(driver, isDeclined)` says whether the user closes the prompts from now on.
 * - `configure(nest)`, which is optional, changes the app before it starts.
 */
export function testAccountLife(browser) {
  const problems = [];
  const configure = (nest) => {
    addPageScript(nest, 'problems', reportProblems, (problem) => problems.push(problem));
    browser.configure?.(nest);
  };
  const site = useAccountSite({ hasMailer: true }, { configure });
  let driver, page, email;

  beforeAll(async () => {
    driver = await browser.start();
    await driver.manage().window().setRect({ width: 800, height: 1100 });
    page = controlsOf(driver, browser.name);
  }, LONG);
  afterAll(() => driver?.quit());
  beforeEach(() => {
    email = site.newEmail();
  });
  afterEach(() => expect(problems.splice(0)).toEqual([]));

  const service = () => site.nest.get(PasskeyService);
  const passkeys = async () => service().list(await site.userOf(email));
  const enabled = async () => (await passkeys()).map((passkey) => passkey.enabled);
  const isSignedIn = () => driver.executeScript("return fetch('/orders').then(({ ok }) => ok)");

  /** Asks for a guarded page with nothing stored and no passkey, and follows a link of the login page. */
  async function arriveOnNewDevice(link) {
    await page.visit(site.origin);
    await driver.manage().deleteAllCookies();
    await driver.executeScript('localStorage.clear()');
    await browser.useNewDevice(driver);
    await page.visit(`${site.origin}/orders?page=2`);
    await page.follow(link);
  }

  async function expectOrders() {
    await page.isAt(`${site.origin}/orders?page=2`);
    await page.sees('Your orders', 'main');
  }

  async function openAccountPage() {
    await page.visit(site.ui('manage'));
    await page.sees('This device', 'li');
    await page.sees('Used for this session', 'li');
  }

  async function openSignUpLink() {
    await arriveOnNewDevice('New here? Create an account');
    await page.fill('Name (optional)', 'Test user');
    await page.fill('Email', email);
    await page.expectToFit('signup');
    await page.press('Create account');
    await page.reaches('Check your email');
    await page.visit((await site.nextMail('sign_up', email)).link);
    await page.sees(email, '[part=account]');
  }

  async function saveCodes() {
    await page.reaches('Save your recovery codes');
    const codes = await page.texts('code');
    expect(new Set(codes).size).toBe(10);
    await page.press('Copy');
    await page.sees('Codes copied');
    await page.expectToFit('codes');
    await page.press('I have saved them');
    return codes;
  }

  async function signUp() {
    await openSignUpLink();
    await page.expectToFit('enroll');
    expect(await site.userOf(email)).toBeNull();
    await page.press('Create a passkey');
    await page.press('Create recovery codes');
    const codes = await saveCodes();
    await expectOrders();
    expect((await site.userOf(email)).name).toBe('Test user');
    return codes;
  }

  async function signOut() {
    await openAccountPage();
    await page.press('Sign out');
    await page.reaches('Sign in');
    expect(await isSignedIn()).toBe(false);
  }

  async function signIn(typedEmail?) {
    await page.visit(`${site.origin}/orders?page=2`);
    if (typedEmail) await page.fill('Email (optional)', typedEmail);
    await page.press('Sign in with a passkey');
    await expectOrders();
  }

  async function stepUp() {
    advanceClock(61_000);
    await page.visit(`${site.origin}/vault`);
    await page.sees('Continue with your passkey', 'button');
    await page.expectToFit('verify');
    await page.press('Continue with your passkey');
    await page.sees('The vault', 'body');
  }

  async function renamePasskey() {
    await openAccountPage();
    await page.press(/^Rename: /);
    await page.fill('Passkey name', 'Old laptop');
    await page.press('Save');
    await page.sees('Saved');
    expect(await passkeys()).toMatchObject([{ label: 'Old laptop' }]);
  }

  async function addPasskey() {
    await browser.useNewDevice(driver);
    await page.press('Add a passkey');
    await page.sees('Passkey added');
    expect(await enabled()).toEqual([true, true]);
  }

  async function disableAndDeleteOldPasskey() {
    await openAccountPage();
    await page.press('Disable: Old laptop');
    await page.sees('Enable: Old laptop', 'button');
    expect(await enabled()).toEqual([false, true]);
    await page.expectToFit('manage');
    await page.press('Delete: Old laptop');
    await page.press('Delete');
    await page.sees('Passkey deleted');
    expect(await enabled()).toEqual([true]);
  }

  async function recoverByCode(code) {
    const [lost] = await passkeys();
    await arriveOnNewDevice('Lost your passkey?');
    await page.press('Use a recovery code instead');
    await page.fill('Email', email);
    await page.fill('Recovery code', code);
    await page.expectToFit('recover-code');
    await page.press('Create a new passkey');
    await page.reaches('Delete your lost passkey');
    await page.expectToFit('recover-delete-lost');
    await page.press(/^Delete: /);
    await page.press('Create new codes');
    expect(await saveCodes()).not.toContain(code);
    await expectOrders();
    expect([await enabled(), await site.stored(lost)]).toEqual([[true], null]);
  }

  async function recoverByMail() {
    await arriveOnNewDevice('Lost your passkey?');
    await page.fill('Email', email);
    await page.press('Send me a link');
    await page.reaches('Check your email');
    await page.visit((await site.nextMail('recovery', email)).link);
    await page.press('Create a passkey');
    await page.press('Not now');
    await expectOrders();
    expect(await enabled()).toEqual([false, true]);
  }

  async function lockOutIntruder() {
    const token = await service().createEnrollment(await site.userOf(email));
    await site.register({ device: newDevice() }, { origin: site.origin }, { token });
    expect(await enabled()).toEqual([false, true, true]);
    await page.visit(site.ui('manage#lock-down'));
    await page.sees('Lock down now', 'button');
    await page.expectToFit('lock-down');
    await page.press('Lock down now');
    await page.sees('Your account is locked down', 'strong');
    expect([await enabled(), await isSignedIn()]).toEqual([[false, true, false], false]);
  }

  it(
    'takes an account from sign-up to a second passkey, both kinds of recovery and a lock-down',
    async () => {
      const [code] = await signUp();
      await signOut();
      await signIn(email);
      await stepUp();
      await renamePasskey();
      await addPasskey();
      await signOut();
      // Without an email, the device itself must find the passkey.
      await signIn();
      await disableAndDeleteOldPasskey();
      await recoverByCode(code);
      await recoverByMail();
      await lockOutIntruder();
      await signIn(email);
    },
    LONG,
  );

  it(
    'says why a prompt gave no passkey, and lets the user try again',
    async () => {
      await openSignUpLink();
      await browser.decline(driver, true);
      await page.press('Create a passkey');
      await page.sees('No passkey was created', '[role=alert]');
      expect(await site.userOf(email)).toBeNull();
      await browser.decline(driver, false);
      await page.press('Create a passkey');
      await page.press('Not now');
      await expectOrders();

      await openAccountPage();
      await page.press('Add a passkey');
      await page.sees('This device already has a passkey', '[role=alert]');
      expect(await enabled()).toEqual([true]);

      await signOut();
      await browser.decline(driver, true);
      await page.press('Sign in with a passkey');
      await page.sees('No passkey was used', '[role=alert]');
      await page.expectToFit('login-declined');
      expect(await isSignedIn()).toBe(false);
      await browser.decline(driver, false);
      await page.press('Sign in with a passkey');
      await page.isAt(`${site.origin}/`);
      expect(await isSignedIn()).toBe(true);
    },
    LONG,
  );

  // This also shows that the check for problems after each test can fail.
  it("blocks a style sheet that the pages' Content-Security-Policy does not list", async () => {
    await page.visit(site.ui('recover'));
    await driver.executeScript(() => {
      const style = document.createElement('style');
      style.textContent = 'main { display: none }';
      document.head.append(style);
    });
    await eventually(() => expect(problems).toEqual(['style-src-elem blocked inline']));
    problems.length = 0;
    await page.reaches('Lost your passkey?');
  });
}
