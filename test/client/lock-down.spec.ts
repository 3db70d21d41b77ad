import { PasskeyService } from 'nestjs-passkey';
import { ar } from '../../src/client/languages/ar.js';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { newDevice } from '../support/client.js';
import { advanceClock } from '../support/clock.js';
import { loadClient, useAccountSite } from '../support/site.js';
import { createCodes, isSignedIn, signIn, signOut, signUpAndManage } from './account-steps.js';

const MARKUP = '<i onclick=alert(1)>Mine</i>';

/** Gives the user a passkey on a device that the browser does not have. */
async function addIntruder(site, user) {
  const token = await site.nest.get(PasskeyService).createEnrollment(user);
  return site.register({ device: newDevice() }, { origin: site.origin }, { token });
}

async function enabledOf(site, user) {
  return (await site.nest.get(PasskeyService).list(user)).map(({ enabled }) => enabled);
}

describeInChromium('the step "Something looks wrong?"', (open) => {
  const site = useAccountSite({ pages: { name: 'Acme', lang: 'auto' } });

  it("opens from a notice's link through the login page, and locks down only when asked", async () => {
    const browser = await open({ viewport: { width: 360, height: 640 } });
    const { page, press, sees, focused, device, problems } = browser;
    const user = await signUpAndManage(site, browser);
    await createCodes(browser);
    await site.nest.get(PasskeyService).rename(user, (await addIntruder(site, user)).id, MARKUP);
    await signOut(browser);

    await page.goto(site.ui('manage#lock-down'));
    const recoverLink = page.getByRole('link', { name: 'Lost your passkey?' });
    expect(await recoverLink.getAttribute('href')).toMatch(/#lock-down$/);
    // The lists above the step come last, and must not push it out of the window.
    await page.route('**/sessions', async (route) => {
      await page.getByRole('radiogroup').waitFor();
      await route.continue();
    });
    await signIn(browser, user.email);
    await sees('This device', 'listitem');
    await page.unroute('**/sessions');
    await page.waitForFunction(() => {
      const { top } = document.querySelector('#lock-down').getBoundingClientRect();
      return top > -1 && top < innerHeight / 2;
    });
    expect(await focused()).toBe('If you go on, this will happen:');
    expect(await page.getByRole('radio', { name: 'Used for this session' }).isChecked()).toBe(true);
    await page.getByRole('radio', { name: MARKUP }).waitFor();
    await expectAccessible(page, 'lock-down-question');

    await device.decline();
    await press('Lock down now');
    await sees('No passkey was used', 'alert');
    expect([await enabledOf(site, user), await isSignedIn(browser)]).toEqual([[true, true], true]);

    await device.decline(false);
    await press('Try again');
    await sees('If you also have a password, change it', 'listitem');
    expect(await focused()).toContain('Your account is locked down');
    expect([await enabledOf(site, user), await isSignedIn(browser)]).toEqual([
      [true, false],
      false,
    ]);
    expect(await page.getByText(/Unused codes|This device/).count()).toBe(0);
    await expectAccessible(page, 'lock-down-done');

    // The device answers the autofill request of the login page.
    await browser.follow('Go to sign-in');
    await page.getByText('You have no recovery codes').waitFor();
    expect([page.url(), problems]).toEqual([site.ui('manage'), []]);
  }, 120_000);

  it('keeps the passkey that the user chooses, and not that of the session', async () => {
    const browser = await open({ locale: 'ar' });
    const { page, press, sees, focused, device, addDevice } = browser;
    const email = site.newEmail();
    await loadClient(page, site.origin);
    await page.evaluate((email) => client.signUp({ email }), email);
    await device.send('removeVirtualAuthenticator');
    await addDevice({ transport: 'usb' });
    await page.evaluate(() => client.register({ label: 'Key (USB)' }));

    await page.goto(site.ui('manage'));
    await press(ar.lockDown);
    await page.getByRole('radiogroup').waitFor();
    await page.keyboard.press('Escape');
    expect(await focused()).toBe(ar.lockDown);
    await page.keyboard.press('Enter');
    await page.getByRole('radio', { name: 'Key (USB)' }).check();
    await expectAccessible(page, 'ar-lock-down');
    await press(ar.confirmLockDown);
    await sees(ar.nextSignIn, 'listitem');
    expect(await enabledOf(site, await site.userOf(email))).toEqual([false, true]);
  }, 60_000);
});

describeInChromium("a lock-down on an app's own page, without cookies", (open) => {
  const site = useAccountSite({ cookie: false, pages: false, signUp: false });

  it('prompts after five minutes, and only then makes the client forget its token', async () => {
    const [{ page, device }, { jwt, email }] = [await open(), await site.signUp()];
    await loadClient(page, site.origin, { token: jwt });
    await page.evaluate(async () => {
      await client.register();
      await client.login();
      window.changes = [];
      client.onSessionChange((change) => changes.push(change));
    });
    const user = await site.userOf(email);
    await addIntruder(site, user);
    const lockDown = () =>
      page.evaluate(async () => [await codeOf(client.lockDown()), !!client.token, changes]);

    advanceClock(301_000);
    await device.decline();
    expect(await lockDown()).toEqual(['cancelled', true, []]);
    await device.decline(false);
    expect(await lockDown()).toEqual(['ok', false, [{ signedIn: false }]]);
    expect(await enabledOf(site, user)).toEqual([true, false]);
  });

  it('counts no codes once the last passkey is gone, and says that there is none to keep', async () => {
    const { page, press, sees } = await open();
    await loadClient(page, site.origin, { token: (await site.signUp()).jwt });
    await page.evaluate(async () => {
      await client.register();
      await client.createRecoveryCodes();
      for (const name of ['manager', 'recovery-codes', 'lock-down'])
        document.body.append(Object.assign(document.createElement(`passkey-${name}`), { client }));
    });
    await page.getByText('Unused codes: 10').waitFor();
    await page.getByRole('button', { name: 'Delete: ' }).click();
    await press('Delete');
    await page.getByText('You have no recovery codes').waitFor();
    await press('Lock down my account');
    await sees('none is enabled', 'alert');
  });
});
