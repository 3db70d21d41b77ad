import { PasskeyService } from 'nestjs-passkey';
import { ar } from '../../src/client/languages/ar.js';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { advanceClock } from '../support/clock.js';
import { eventually } from '../support/load.js';
import { useAccountSite } from '../support/site.js';
import { isSignedIn, signUpByMailAndManage } from './account-steps.js';

describeInChromium('changing the email on the ready-made pages', (open) => {
  const pages = { name: 'Acme', lang: 'auto' };
  const site = useAccountSite({ hasMailer: true, changeEmail: true, deleteAccount: true, pages });

  async function askForLink({ press, fill }, email = site.newEmail()) {
    await press('Change email address');
    await fill('New email address', email);
    await press('Send me a link');
    return { email, link: (await site.nextMail('email_change', email)).link };
  }

  it('works by keyboard, and tells the device the new name', async () => {
    const browser = await open();
    const { page, sees, reaches, focused, device, problems } = browser;
    const user = await signUpByMailAndManage(site, browser);
    await expectAccessible(page, 'manage-with-email');
    await page.getByRole('button', { name: 'Change email address' }).press('Enter');
    expect(await focused()).toBe('New email address');
    await page.keyboard.press('Escape');
    expect(await focused()).toBe('Change email address');
    await page.keyboard.press('Enter');

    const submit = async (text) => {
      await page.getByLabel('New email address').fill(text);
      await page.keyboard.press('Enter');
    };
    await submit(user.email.toUpperCase());
    await sees('This is already your email address');
    await submit('nobody');
    await sees('Enter your full email address', 'alert');
    await expectAccessible(page, 'email-form');
    const email = site.newEmail();
    await submit(` ${email} `);
    await page.getByText('Nothing has changed yet').waitFor();
    expect(await focused()).toContain('Nothing has changed yet');
    await expectAccessible(page, 'email-sent');

    await page.goto((await site.nextMail('email_change', email)).link);
    await page.getByRole('button', { name: 'Confirm new address' }).waitFor();
    expect([page.url(), await site.userOf(email)]).toEqual([site.ui('confirm-email'), null]);
    await expectAccessible(page, 'confirm-email');
    await page.reload();
    await page.getByRole('button', { name: 'Confirm new address' }).press('Enter');
    await reaches('Your email address has changed');
    expect(await focused()).toBe('Your email address has changed');
    await expectAccessible(page, 'email-changed');
    await eventually(async () => expect((await device.credentials())[0].userName).toBe(email));
    await browser.follow('Continue');
    await page.getByText(`Signed in as ${email}`).waitFor();
    expect(problems).toEqual([]);
  });

  it('signs in whoever opens the link without a session', async () => {
    const browser = await open();
    const { page, press, sees, reaches, device } = browser;
    await signUpByMailAndManage(site, browser);
    const { email, link } = await askForLink(browser);
    await page.context().clearCookies();
    await page.goto(link);
    await device.decline();
    await press('Confirm new address');
    await sees('No passkey was used', 'alert');
    expect(await site.userOf(email)).toBeNull();
    await device.decline(false);
    await press('Try again');
    await reaches('Your email address has changed');
    expect([!!(await site.userOf(email)), await isSignedIn(browser)]).toEqual([true, true]);
  });

  it('says why a link does not work, and keeps the user signed in', async () => {
    const browser = await open();
    const { page, press, sees, reaches } = browser;
    await signUpByMailAndManage(site, browser);
    const { email, link } = await askForLink(browser);
    await site.signUp({ email });
    await page.goto(link);
    await press('Confirm new address');
    await sees('This email already has an account', 'alert');
    advanceClock(16 * 60_000);
    await press('Confirm new address');
    await reaches('This link no longer works');
    await expectAccessible(page, 'confirm-email-expired');
    expect(await isSignedIn(browser)).toBe(true);
    await page.goto(site.ui('confirm-email?again'));
    await reaches('Open your link again');
  });

  it('offers another passkey if the one in use is too new', async () => {
    const browser = await open();
    const { page, press, fill, sees, device, addDevice } = browser;
    const user = await signUpByMailAndManage(site, browser);
    await device.touch(false);
    const key = await addDevice({ transport: 'usb' });
    await press('Add a passkey');
    await sees('Passkey added');
    const [, newer] = await site.nest.get(PasskeyService).list(user);
    await page.evaluate(async (credentialId) => {
      const { PasskeyClient } = await import('/api/passkeys/client.js');
      await new PasskeyClient().verify({ credentialId });
    }, newer.credentialId);

    const email = site.newEmail();
    await press('Change email address');
    await fill('New email address', email);
    await press('Send me a link');
    await sees('This passkey is too new', 'alert');
    await expectAccessible(page, 'email-too-new');
    await key.touch(false);
    await device.touch(true);
    await press('Use another passkey');
    expect((await site.nextMail('email_change', email)).link).toContain('#token=');
  });

  it('the lock-down step shows the address, and offers to change it', async () => {
    const browser = await open();
    const { page, press, sees } = browser;
    const { email } = await signUpByMailAndManage(site, browser);
    await press('Lock down my account');
    await page.getByText(`Your email address is ${email}.`).waitFor();
    const link = page.getByRole('link', { name: 'Change email address' });
    expect(await page.locator(await link.getAttribute('href')).textContent()).toContain(
      'Email address',
    );
    await expectAccessible(page, 'lock-down-with-email');
    await press('Lock down now');
    await sees(`If ${email} is not your email address, change it`, 'listitem');
  });

  it('reads from right to left in Arabic', async () => {
    const browser = await open();
    const { page, press } = browser;
    await signUpByMailAndManage(site, browser);
    await page.setExtraHTTPHeaders({ 'accept-language': 'ar' });
    await page.reload();
    await press(ar.editEmail);
    await press(ar.deleteAccount);
    await page.getByRole('button', { name: ar.deleteAccountNow }).waitFor();
    await expectAccessible(page, 'manage-email-and-delete-ar');
  });
});
