import { readFileSync } from 'node:fs';
import { PasskeyService } from 'nestjs-passkey';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { useAccountSite } from '../support/site.js';
import { createCodes, isSignedIn, signIn, signOut, submitSignUp } from './account-steps.js';

const IPHONE =
  'Mozilla/5.0 (iPhone; CPU iPhone OS 18_1 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.1 Mobile/15E148 Safari/604.1';
const LONG = 240_000;

/** Asks for a guarded page, and goes from the login page to another by its link. */
async function arrive(site, { page, follow }, link) {
  await page.goto(`${site.origin}/orders?page=2`);
  await follow(link);
}

async function expectOrders(site, { page }) {
  await page.getByText('Your orders').waitFor();
  expect(page.url()).toBe(`${site.origin}/orders?page=2`);
}

async function useCode({ fill, press }, email, code) {
  await fill('Email', email);
  await fill('Recovery code', code);
  await press('Create a new passkey');
}

describeInChromium("an account's whole life without a mailer", (open) => {
  const site = useAccountSite();

  it(
    'goes from sign-up to a second passkey, sessions, a lost device and recovery by code',
    async () => {
      const email = site.newEmail();
      const laptop = await open({ permissions: ['clipboard-read', 'clipboard-write'] });
      const { page, press, sees } = laptop;

      await arrive(site, laptop, 'New here? Create an account');
      await page.getByLabel('Email').waitFor();
      await expectAccessible(page, 'signup');
      await submitSignUp(laptop, email, 'Test user');
      await laptop.reaches('Your passkey is ready');
      await expectAccessible(page, 'codes-offer');
      const user = await site.userOf(email);
      expect(user.name).toBe('Test user');

      const codes = await createCodes(laptop);
      expect(new Set(codes).size).toBe(10);
      await press('Copy');
      await sees('Codes copied');
      expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(codes.join('\n'));
      const [download] = await Promise.all([page.waitForEvent('download'), press('Download')]);
      expect(download.suggestedFilename()).toBe('localhost-recovery-codes.txt');
      expect(readFileSync(await download.path(), 'utf8')).toContain(codes.join('\n'));
      await expectAccessible(page, 'codes-save');
      await press('I have saved them');
      await expectOrders(site, laptop);

      await page.goto(site.ui('manage'));
      await page.getByText('Unused codes: 10').waitFor();
      await signOut(laptop);
      expect(await isSignedIn(laptop)).toBe(false);
      await expectAccessible(page, 'login-with-links');
      await signIn(laptop, email);
      expect(await isSignedIn(laptop)).toBe(true);

      // The second passkey is on a security key, which then signs in on a phone.
      await page.goto(site.ui('manage'));
      await laptop.device.touch(false);
      const key = await laptop.addDevice({ transport: 'usb' });
      await press('Add a passkey');
      await sees('Passkey added');
      await sees('Security key', 'listitem');
      const phone = await open({ userAgent: IPHONE, authenticator: { transport: 'usb' } });
      await phone.device.touch(false);
      await phone.device.send('addCredential', { credential: (await key.credentials())[0] });
      await phone.page.goto(site.ui('login'));
      await signIn(phone, email);

      await page.reload();
      await sees('Safari on iPhone', 'listitem');
      await page.getByRole('button', { name: 'End session: Safari on iPhone' }).click();
      await sees('Session ended');
      expect([await isSignedIn(phone), await isSignedIn(laptop)]).toEqual([false, true]);

      // Both are lost. The code is typed as a person might type it.
      const replacement = await open();
      await arrive(site, replacement, 'Lost your passkey?');
      await useCode(replacement, email, 'AAAAA-AAAAA-AAAAA-AAAAA');
      await replacement.sees('That code does not match', 'alert');
      expect(await replacement.focused()).toBe('Recovery code');
      expect(await replacement.page.getByText('link by email').count()).toBe(0);
      await expectAccessible(replacement.page, 'recover-code-wrong');
      await useCode(
        replacement,
        ` ${email.toUpperCase()} `,
        codes[3].toLowerCase().replaceAll('-', ' '),
      );
      await replacement.reaches('Delete your lost passkey');
      await expectAccessible(replacement.page, 'recover-delete-lost');
      const deleteButtons = replacement.page.getByRole('button', { name: 'Delete: ' });
      expect(await deleteButtons.count()).toBe(2);
      await deleteButtons.first().dblclick({ delay: 300 });
      await replacement.press('Continue');
      await replacement.reaches('Replace your recovery codes');
      await expectAccessible(replacement.page, 'recover-new-codes');
      await replacement.press('Create new codes');
      await replacement.press('I have saved them');
      await expectOrders(site, replacement);
      expect(await isSignedIn(laptop)).toBe(false);
      await replacement.page.goto(site.ui('manage'));
      await replacement.page.getByText('Unused codes: 10').waitFor();
      expect(await site.nest.get(PasskeyService).list(user)).toHaveLength(2);
      expect((await site.post('recover/code', { email, code: codes[0] })).status).toBe(401);

      const thief = await open();
      await thief.page.goto(site.ui('recover'));
      await useCode(thief, email, codes[3]);
      await thief.sees('That code does not match', 'alert');
      expect(await thief.device.credentials()).toEqual([]);
      expect([laptop, phone, replacement, thief].flatMap(({ problems }) => problems)).toEqual([]);
    },
    LONG,
  );
});

describeInChromium("an account's whole life with a mailer", (open) => {
  const site = useAccountSite({ hasMailer: true });

  it(
    'goes from sign-up by mail to recovery by code, and then by mail',
    async () => {
      const email = site.newEmail();
      const first = await open();

      await arrive(site, first, 'New here? Create an account');
      await submitSignUp(first, 'mistyped@example.com', 'Test user');
      await first.press('Use a different address');
      expect(await first.focused()).toBe('Email');
      await first.fill('Email', email);
      await first.press('Create account');
      await first.page.getByText(email).waitFor();
      expect(await first.focused()).toBe('Check your email');
      await expectAccessible(first.page, 'check-mail');
      await site.nextMail('sign_up', email);
      await first.press('Send again');
      await first.sees('another email');

      await first.page.goto((await site.nextMail('sign_up', email)).link);
      await first.page.getByText(email).waitFor();
      await expectAccessible(first.page, 'enroll');
      expect(await site.userOf(email)).toBeNull();
      await first.press('Create a passkey');
      const codes = await createCodes(first);
      await first.press('I have saved them');
      await expectOrders(site, first);
      const user = await site.userOf(email);
      expect(user.name).toBe('Test user');

      await first.page.goto(site.ui('manage'));
      await signOut(first);
      await signIn(first, email);

      const second = await open();
      await arrive(site, second, 'Lost your passkey?');
      await second.fill('Email', email);
      await expectAccessible(second.page, 'recover-mail');
      await second.press('Use a recovery code instead');
      expect(await second.focused()).toBe('Recovery code');
      await expectAccessible(second.page, 'recover-code');
      await useCode(second, email, codes[0]);
      for (const offer of ['Delete your lost passkey', 'Replace your recovery codes']) {
        await second.reaches(offer);
        await second.press('Not now');
      }
      await expectOrders(site, second);
      await second.page.goto(site.ui('manage'));
      await second.page.getByText('Unused codes: 9').waitFor();
      expect(await isSignedIn(first)).toBe(false);

      // Recovery by mail voids the codes, so new ones are offered.
      const third = await open();
      await arrive(site, third, 'Lost your passkey?');
      await third.fill('Email', email);
      await third.press('Send me a link');
      await third.reaches('Check your email');
      await expectAccessible(third.page, 'check-mail-recovery');
      await third.page.goto((await site.nextMail('recovery', email)).link);
      await third.press('Create a passkey');
      await third.press('Not now');
      await expectOrders(site, third);
      expect(await isSignedIn(second)).toBe(false);
      await third.page.goto(site.ui('manage'));
      await third.page.getByText('You have no recovery codes').waitFor();
      const passkeys = await site.nest.get(PasskeyService).list(user);
      expect(passkeys.map(({ enabled }) => enabled)).toEqual([false, false, true]);
      expect([first, second, third].flatMap(({ problems }) => problems)).toEqual([]);
    },
    LONG,
  );

  it('looks the same for an address that has an account and one that has none', async () => {
    const [browser, known] = [await open(), await site.signUp()];
    const screenFor = async (path, email, button) => {
      await browser.page.goto(site.ui(path));
      await browser.fill('Email', email);
      await browser.press(button);
      await browser.reaches('Check your email');
      return (await browser.page.locator('main').ariaSnapshot()).replace(email, '');
    };
    for (const [path, button] of [
      ['signup', 'Create account'],
      ['recover', 'Send me a link'],
    ])
      expect(await screenFor(path, known.email, button)).toBe(
        await screenFor(path, site.newEmail(), button),
      );
  });
});
