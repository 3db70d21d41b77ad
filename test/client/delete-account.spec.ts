import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { advanceClock } from '../support/clock.js';
import { eventually } from '../support/load.js';
import { loadClient, useAccountSite } from '../support/site.js';
import { isSignedIn, signUpAndManage } from './account-steps.js';

class KeepOwners {
  beforeAccountDeletion = ({ user }) =>
    user.email.startsWith('owner') ? { refuse: 'Hand your <b>team</b> over first.' } : true;
}

describeInChromium('deleting the account on the ready-made page', (open) => {
  const site = useAccountSite({ deleteAccount: true, policies: [KeepOwners] });

  it('asks first, takes a passkey, empties the page and tells the device', async () => {
    const browser = await open();
    const { page, press, sees, focused, device, problems } = browser;
    const { email } = await signUpAndManage(site, browser);
    await press('Delete my account');
    await page.getByText(`Delete the account ${email}?`).waitFor();
    expect(await focused()).toBe(`Delete the account ${email}?`);
    await expectAccessible(page, 'delete-question');
    await page.keyboard.press('Escape');
    expect(await focused()).toBe('Delete my account');
    await page.keyboard.press('Enter');

    advanceClock(6 * 60_000);
    await device.decline();
    await press('Delete account now');
    await sees('No passkey was used', 'alert');
    expect([!!(await site.userOf(email)), (await device.credentials()).length]).toEqual([true, 1]);
    await device.decline(false);
    await press('Try again');
    await page.getByText('Your account has been deleted.').waitFor();
    expect(await focused()).toBe('Your account has been deleted.');
    expect(await page.getByText(email).count()).toBe(0);
    await expectAccessible(page, 'account-deleted');
    expect([await site.userOf(email), await isSignedIn(browser), problems]).toEqual([
      null,
      false,
      [],
    ]);
    await eventually(async () => expect(await device.credentials()).toEqual([]));
  });

  it("shows a policy's refusal as text, and keeps the passkey", async () => {
    const browser = await open();
    await signUpAndManage(site, browser, 'owner@example.com');
    await browser.press('Delete my account');
    await browser.press('Delete account now');
    await browser.sees('Hand your <b>team</b> over first.', 'alert');
    expect([await isSignedIn(browser), (await browser.device.credentials()).length]).toEqual([
      true,
      1,
    ]);
  });

  it('says that it has probably worked if the answer was lost', async () => {
    const browser = await open();
    const { page, press, sees } = browser;
    const { email } = await signUpAndManage(site, browser);
    await page.route('**/account', (route) => route.fetch().then(() => route.abort()), {
      times: 1,
    });
    await press('Delete my account');
    await press('Delete account now');
    await sees('The server cannot be reached', 'alert');
    await press('Try again');
    await page.getByText('Your account is probably deleted').waitFor();
    expect(await site.userOf(email)).toBeNull();
  });

  it('a client with signals: false leaves the passkey on the device', async () => {
    const browser = await open();
    const { email } = await signUpAndManage(site, browser);
    await loadClient(browser.page, site.origin, { signals: false });
    const signals = await browser.page.evaluate(async () => {
      let count = 0;
      PublicKeyCredential.signalUnknownCredential = async () => void (count += 1);
      await client.deleteAccount();
      return count;
    });
    expect([signals, await site.userOf(email)]).toEqual([0, null]);
  });
});
