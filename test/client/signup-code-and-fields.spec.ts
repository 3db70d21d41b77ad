import { BadRequestException } from '@nestjs/common';
import { PasskeyAccountService } from 'nestjs-passkey';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { loadClient, useAccountSite } from '../support/site.js';
import { User } from '../support/user.entity.js';
import { isSignedIn, submitSignUp } from './account-steps.js';

const WITH_TERMS = { name: 'Acme', termsUrl: '/terms' };

describeInChromium('the sign-up page with a code and terms', (open) => {
  const site = useAccountSite({ hasMailer: true, signUpCode: true, pages: WITH_TERMS });

  async function askForMail(browser) {
    const email = site.newEmail();
    await browser.page.goto(site.ui('signup'));
    await browser.page.getByRole('checkbox', { name: 'I agree to the terms of service.' }).check();
    await submitSignUp(browser, email);
    await browser.reaches('Check your email');
    return site.nextMail('sign_up', email);
  }

  it('sends nothing until the box is checked', async () => {
    const browser = await open();
    const { page, focused } = browser;
    await page.goto(site.ui('signup'));
    const posts = [];
    page.on(
      'request',
      (request) => request.method() === 'POST' && posts.push(request.postDataJSON()),
    );
    await submitSignUp(browser, 'careful@example.com');
    await page.waitForFunction(() => document.activeElement.name === 'terms');
    expect([await focused(), posts]).toEqual(['I agree to the terms of service.', []]);
    expect(await page.getByRole('link', { name: 'terms of service' }).getAttribute('href')).toBe(
      '/terms',
    );
    await expectAccessible(page, 'signup-terms');
    await page.keyboard.press('Space');
    await page.keyboard.press('Enter');
    await browser.reaches('Check your email');
    expect(posts).toEqual([{ email: 'careful@example.com', fields: { terms: true } }]);
  });

  it('makes the passkey here, with the code of any of the mails, also after a reload', async () => {
    const browser = await open();
    const { page, press, fill, sees, focused, device, problems } = browser;
    const { code, to } = await askForMail(browser);
    await press('Send again');
    await sees('We have asked for another email');
    await page.reload();
    await fill('Code from the email', 'AAAAA-AAAAA');
    await press('Create a passkey');
    await sees('That code is wrong', 'alert');
    expect([await focused(), await device.credentials()]).toEqual(['Code from the email', []]);
    await expectAccessible(page, 'signup-code');

    await fill('Code from the email', code.toLowerCase());
    await device.decline();
    await press('Create a passkey');
    await sees('No passkey was created', 'alert');
    await device.decline(false);
    await press('Try again');
    await press('Not now');
    await page.waitForURL(`${site.origin}/`);
    expect([!!(await site.userOf(to)), await isSignedIn(browser), problems]).toEqual([
      true,
      true,
      [],
    ]);
  });

  it("asks for the terms again on the link's page, but not at a recovery", async () => {
    const { link, to } = await askForMail(await open());
    const { page, press, reaches } = await open();
    await page.goto(link);
    await press('Create a passkey');
    await page.waitForFunction(() => document.activeElement.name === 'terms');
    await expectAccessible(page, 'enroll-terms');
    await page.getByRole('checkbox').check();
    await press('Create a passkey');
    await reaches('Your passkey is ready');

    await site.post('recover', { email: to });
    const other = await open();
    await other.page.goto((await site.nextMail('recovery', to)).link);
    await other.press('Create a passkey');
    await other.reaches('Your passkey is ready');
  });
});

describeInChromium("<passkey-signup> with the app's own inputs", (open) => {
  const created = [];
  class InvitedSignUp {
    checkFields(fields) {
      if (fields.invitation !== 'OPEN') throw new BadRequestException('No <i>such</i> invitation.');
      return fields;
    }
    create({ fields, ...user }, manager) {
      created.push(fields);
      return manager.save(User, user);
    }
  }
  const site = useAccountSite({ signUp: InvitedSignUp });

  it('sends their values, and shows a refusal before any prompt', async () => {
    const browser = await open();
    const { page, press, fill, sees, device } = browser;
    await loadClient(page, site.origin);
    await page.evaluate(() => {
      document.querySelector('main').innerHTML = `<passkey-signup>
        <label slot="fields">Invitation <input name="invitation" required></label>
        <fieldset slot="fields">
          <input type="checkbox" name="news"><input name="off" value="x" disabled>
          <input type="radio" name="plan" value="free" checked><input type="radio" name="plan" value="paid">
          <select name="topics" multiple><option selected>a</option><option>b</option></select>
        </fieldset></passkey-signup>`;
    });
    await fill('Invitation', 'GUESS');
    await submitSignUp(browser, site.newEmail());
    await sees('No <i>such</i> invitation.', 'alert');
    expect(await device.credentials()).toEqual([]);
    await fill('Invitation', ' OPEN ');
    await press('Create account');
    await browser.reaches('Your passkey is ready');
    expect(created).toEqual([{ invitation: 'OPEN', news: false, plan: 'free', topics: ['a'] }]);
  });
});

describeInChromium('the enroll page of an app without cookie mode', (open) => {
  const pages = { enrollOnly: true, ownLogin: '/sign-in' };
  const site = useAccountSite({ hasMailer: true, cookie: false, pages });

  it("takes an invitation, starts no session, and leads to the app's own login", async () => {
    const user = await site.signUp();
    await site.nest.get(PasskeyAccountService).invite(user, { login: true });
    const { page, press, reaches, problems } = await open();
    await page.goto((await site.nextMail('invitation', user.email)).link);
    await press('Create a passkey');
    await reaches('Your passkey is ready');
    await expectAccessible(page, 'enroll-only');
    expect(await page.getByRole('link', { name: 'Go to sign-in' }).getAttribute('href')).toBe(
      '/sign-in',
    );
    const [passkeys, tokens] = await site.rows(['credentials', 'tokens']);
    expect([passkeys.length, tokens, problems]).toEqual([1, [], []]);
  });

  it('is the only page, so the guard redirects nobody', async () => {
    for (const page of ['login', 'manage', 'signup', 'recover'])
      expect((await site.get(`ui/${page}`)).status).toBe(404);
    expect((await site.get('/orders', { accept: 'text/html' })).status).toBe(401);
  });
});
