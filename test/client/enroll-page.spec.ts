import { PasskeyService } from 'nestjs-passkey';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { advanceClock } from '../support/clock.js';
import { loadClient, useAccountSite } from '../support/site.js';
import { isSignedIn, submitSignUp } from './account-steps.js';

describeInChromium('the page that a link leads to', (open) => {
  const site = useAccountSite({ hasMailer: true });
  const passkeysOf = (person) => site.nest.get(PasskeyService).list(person.id);

  async function invite(options = { login: true }, fields?) {
    const person = await site.signUp(fields);
    const token = await site.nest.get(PasskeyService).createEnrollment(person.id, options);
    return { ...person, token, link: site.ui(`enroll#token=${token}`) };
  }

  async function opened(person) {
    const browser = await open();
    await browser.page.goto(person.link);
    await browser.page.getByText(person.email).waitFor();
    return browser;
  }

  it('spends nothing, hides the token, and survives a reload', async () => {
    const person = await invite();
    const before = await site.rows();
    const browser = await opened(person);
    const { page, press, device } = browser;
    expect(page.url()).toBe(site.ui('enroll'));
    expect(await page.evaluate(() => sessionStorage.length + localStorage.length)).toBe(0);
    await page.reload();
    await page.getByText(person.email).waitFor();
    expect([await site.rows(), await device.credentials()]).toEqual([before, []]);
    await press('Create a passkey');
    await browser.reaches('Your passkey is ready');
    expect(JSON.stringify(await page.evaluate(() => history.state))).not.toContain(person.token);
    await press('Not now');
    await page.waitForURL(`${site.origin}/`);
    expect(await isSignedIn(browser)).toBe(true);
  });

  it('forgets the token if the browser shows the page again from its cache', async () => {
    const { page } = await opened(await invite());
    // Playwright switches that cache off, so this sends the event that the browser would send.
    await page.evaluate(() =>
      dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true })),
    );
    expect(await page.getByRole('button', { name: 'Create a passkey' }).count()).toBe(0);
    expect(JSON.stringify(await page.evaluate(() => history.state))).not.toContain('pke_');
  });

  it.each([
    ['/orders', 1],
    ['javascript:alert(1)', 0],
    ['https://evil.example/', 0],
  ])("links to the return-to %s only if that is on the page's origin", async (target, links) => {
    const { page, press, reaches } = await open();
    await loadClient(page, `${site.origin}/#token=${(await invite({})).token}`);
    await page.evaluate((address) => {
      const element = document.createElement('passkey-enroll');
      element.setAttribute('return-to', address);
      document.body.append(element);
    }, target);
    await press('Create a passkey');
    await reaches('Your passkey is ready');
    expect(await page.getByRole('link').count()).toBe(links);
  });

  it('does not give the token to someone who comes back with the Back button', async () => {
    const { page, reaches } = await opened(await invite());
    await page.goto(site.origin);
    await page.goBack();
    await reaches('Open your link again');
    await expectAccessible(page, 'link-missing');
    await page.reload();
    await reaches('Open your link again');
  });

  it('takes a new link that is pasted into the same tab', async () => {
    const [first, second] = [await invite(), await invite()];
    const { page, press, reaches } = await opened(first);
    await page.goto(site.ui('enroll#token=pke_cut'));
    await reaches('This link no longer works');
    await page.goto(second.link);
    await page.getByText(second.email).waitFor();
    await reaches('Create your passkey');
    expect(page.url()).toBe(site.ui('enroll'));
    await press('Create a passkey');
    await reaches('Your passkey is ready');
    expect([await passkeysOf(first), await passkeysOf(second)]).toMatchObject([[], [{}]]);
  });

  it('adds the passkey with one prompt, and links to the login, if the token may not sign in', async () => {
    const person = await invite({});
    const browser = await opened(person);
    await browser.press('Create a passkey');
    await browser.reaches('Your passkey is ready');
    await expectAccessible(browser.page, 'enroll-without-login');
    expect([await isSignedIn(browser), await passkeysOf(person)]).toMatchObject([false, [{}]]);
    await browser.follow('Go to sign-in');
    await browser.page.waitForURL(`${site.origin}/`);
    expect(await isSignedIn(browser)).toBe(true);
  });

  it('can be tried again after a closed prompt, and after a lost connection', async () => {
    const person = await invite();
    const { page, press, sees, device, reaches } = await open();
    await page.route('**/register/options', (route) => route.abort(), { times: 1 });
    await page.goto(person.link);
    await sees('cannot be reached', 'alert');
    await press('Try again');
    await device.decline();
    await press('Create a passkey');
    await sees('No passkey was created', 'alert');
    await expectAccessible(page, 'enroll-cancelled');
    await device.decline(false);
    await press('Try again');
    await reaches('Your passkey is ready');
    expect(await passkeysOf(person)).toHaveLength(1);
  });

  it.each([
    ['expired', async ({ link }) => (advanceClock(8 * 86_400_000), link)],
    ['damaged', async ({ link }) => `${link}%E2%80%A6`],
    [
      'used',
      async (person) => {
        const { press, reaches } = await opened(person);
        await press('Create a passkey');
        await reaches('Your passkey is ready');
        return person.link;
      },
    ],
  ])('offers the ways on from a link that is %s', async (state, spoil) => {
    const link = await spoil(await invite());
    const { page, reaches, follow, focused, problems } = await open();
    await page.goto(link);
    await reaches('This link no longer works');
    expect(await focused()).toBe('This link no longer works');
    const links = await page.getByRole('link').allTextContents();
    expect(links).toEqual(['Go to sign-in', 'Recover your account', 'Start sign-up again']);
    if (state === 'expired') await expectAccessible(page, 'link-expired');
    await follow('Recover your account');
    await reaches('Lost your passkey?');
    expect(problems).toEqual([]);
  });

  it('says so if the link expires while the page is open', async () => {
    const person = await invite();
    const { press, reaches, device } = await opened(person);
    advanceClock(8 * 86_400_000);
    await press('Create a passkey');
    await reaches('This link no longer works');
    expect([await device.credentials(), await passkeysOf(person)]).toEqual([[], []]);
  });

  it('leads to the login if the email of a sign-up link has an account by now', async () => {
    const [browser, email] = [await open(), site.newEmail()];
    await browser.page.goto(site.ui('signup'));
    await submitSignUp(browser, email);
    const { link } = await site.nextMail('sign_up', email);
    const person = await site.signUp({ email });
    await browser.page.goto(link);
    await browser.reaches('You already have an account');
    await expectAccessible(browser.page, 'link-account-exists');
    await browser.follow('Go to sign-in');
    await browser.reaches('Sign in');
    expect(await passkeysOf(person)).toEqual([]);
  });

  it("does not return to the page that was saved for another address's mail", async () => {
    const [browser, person] = [await open(), await invite()];
    await browser.page.goto(site.ui('signup?return_to=/orders'));
    await submitSignUp(browser, site.newEmail());
    await browser.reaches('Check your email');
    await browser.page.goto(person.link);
    await browser.press('Create a passkey');
    await browser.press('Not now');
    await browser.page.getByText('Home').waitFor();
    expect(browser.page.url()).toBe(`${site.origin}/`);
  });

  it('shows an email with markup as text', async () => {
    const person = await invite({}, { email: '<i onclick=alert(1)>$&</i>@example.com' });
    const { page, problems } = await opened(person);
    expect([await page.locator('i').count(), problems]).toEqual([0, []]);
  });
});
