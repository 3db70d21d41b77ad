import { readFileSync } from 'node:fs';
import { PasskeyService } from 'nestjs-passkey';
import { PasskeyStorage } from 'nestjs-passkey/sql';
import { recordIdOf } from '../../src/core/sessions/opaque-token.repository.js';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { newDevice } from '../support/client.js';
import { advanceClock } from '../support/clock.js';
import { loadClient, useAccountSite } from '../support/site.js';
import { createCodes, signUpAndManage, submitSignUp } from './account-steps.js';

const UNSAVED = 'that you have not saved';

/** The server gets the next request to `url`, but the page gets no answer. */
const loseAnswer = (page, url) =>
  page.route(url, (route) => route.fetch().then(() => route.abort()), { times: 1 });

describeInChromium('the pages, for an impatient person on a bad network', (open) => {
  const site = useAccountSite({ pages: { ownLogin: '/password?step=1' } });
  const service = () => site.nest.get(PasskeyService);
  const works = async ({ email }, code) =>
    (await site.post('recover/code', { email, code })).status === 200;

  async function withSavedCodes(options?) {
    const browser = await open(options);
    const user = await signUpAndManage(site, browser);
    const [code] = await createCodes(browser);
    await browser.press('I have saved them');
    return { ...browser, user, code };
  }

  it.each(['click', 'tap'])(
    'the second half of a double %s does not answer the question',
    async (kind) => {
      const { page, user, code } = await withSavedCodes({ hasTouch: kind === 'tap' });
      await page.locator('passkey-recovery-codes').evaluate((element) => {
        // This puts "Replace" in the place of "Create new codes", whatever the length of the question.
        const sheet = new CSSStyleSheet();
        sheet.replaceSync('.content { height: 8em; align-content: end }');
        element.shadowRoot.adoptedStyleSheets.push(sheet);
        element.scrollIntoView();
      });
      const { x, y } = await page.getByRole('button', { name: 'Create new codes' }).boundingBox();
      if (kind === 'click') await page.mouse.dblclick(x + 20, y + 20);
      else {
        // The time stamps are given, so that a busy machine cannot make two single taps of these.
        const [devtools, now] = [await page.context().newCDPSession(page), Date.now() / 1000];
        for (const delay of [0, 0.4])
          for (const [type, touchPoints] of [
            ['touchStart', [{ x: x + 20, y: y + 20 }]],
            ['touchEnd', []],
          ])
            await devtools.send('Input.dispatchTouchEvent', {
              type,
              touchPoints,
              timestamp: now + delay,
            });
      }
      await page.getByText('Replace your codes?').waitFor();
      await page.keyboard.press('Escape');
      await page.getByText('Unused codes: 10').waitFor();
      expect([
        await page.getByText('Replace your codes?').count(),
        await works(user, code),
      ]).toEqual([0, true]);
    },
  );

  it('warns of dead codes after a lost answer, also after a reload, and only their owner', async () => {
    const browser = await withSavedCodes();
    const { page, press, sees, user, code } = browser;
    await press('Create new codes');
    await loseAnswer(page, '**/recovery-codes');
    await press('Replace');
    await sees(UNSAVED);
    await expectAccessible(page, 'manage-codes-lost');
    expect(await works(user, code)).toBe(false);
    await page.reload();
    await sees(UNSAVED);

    await signUpAndManage(site, browser);
    await page.locator('passkey-recovery-codes').evaluate(async (element) => {
      await element.client.createRecoveryCodes();
      await element.refresh();
    });
    await page.getByText('Unused codes: 10').waitFor();
    expect(await page.getByText(UNSAVED).count()).toBe(0);
  });

  it('keeps saved codes when an old tab asks for new ones', async () => {
    const first = await open();
    const user = await signUpAndManage(site, first);
    const second = await first.openTab();
    await second.page.goto(site.ui('manage'));
    const [code] = await createCodes(second);
    await second.press('I have saved them');
    await first.press('Create recovery codes');
    await first.sees('nothing was replaced', 'alert');
    await first.page.getByText('Unused codes: 10').waitFor();
    await expectAccessible(first.page, 'manage-codes-changed');
    expect(await works(user, code)).toBe(true);
  });

  it('withdraws codes that another tab has replaced, and those of a page that is left', async () => {
    const first = await open();
    await signUpAndManage(site, first);
    await createCodes(first);
    const second = await first.openTab();
    await second.page.goto(site.ui('manage'));
    await second.press('Create new codes');
    await first.sees(UNSAVED);
    await second.page.locator('code').first().waitFor();
    await second.page.evaluate(() => dispatchEvent(new Event('pagehide')));
    await second.sees(UNSAVED);
    for (const { page } of [first, second]) expect(await page.locator('code').count()).toBe(0);
  });

  it('leads to the login if a recovery by code has worked without an answer', async () => {
    const { user, code } = await withSavedCodes();
    const { page, fill, press, sees } = await open();
    await page.goto(site.ui('recover'));
    await fill('Email', user.email);
    await fill('Recovery code', code);
    await loseAnswer(page, '**/register');
    await press('Create a new passkey');
    await press('Try again');
    await sees('may have been saved', 'alert');
    await expectAccessible(page, 'recover-answer-lost');
  });

  it('says what to do next if a lock-down has worked without an answer', async () => {
    const { page, press, user, code } = await withSavedCodes();
    await press('Lock down my account');
    await loseAnswer(page, '**/lock-down');
    await press('Lock down now');
    await press('Try again');
    await page.getByText('probably locked down').waitFor();
    await expectAccessible(page, 'lock-down-answer-lost');
    expect([await page.getByText(user.email).count(), await works(user, code)]).toEqual([0, false]);
  });

  it('lists a passkey that was added without an answer, and takes such a deletion as done', async () => {
    const { page, press, sees, device, addDevice } = await withSavedCodes();
    await device.send('removeVirtualAuthenticator');
    await addDevice();
    await loseAnswer(page, '**/register');
    await press('Add a passkey');
    await press('Try again');
    await sees('Passkey added');
    await page.getByRole('button', { name: /^Delete: .* #2/ }).click();
    await loseAnswer(page, /passkeys\/\d+$/);
    await press('Delete');
    await press('Try again');
    await page.getByRole('button', { name: 'Not now' }).waitFor();
    expect(await page.locator('passkey-manager li').count()).toBe(1);
  });

  it('says that there are more sessions than it lists', async () => {
    const browser = await open();
    const { page } = browser;
    await signUpAndManage(site, browser);
    const { tokens } = site.nest.get(PasskeyStorage);
    const [{ value }] = await page.context().cookies();
    const { token } = await tokens.find(recordIdOf(value));
    for (let count = 0; count < 100; count += 1)
      await tokens.insert({ ...token, id: recordIdOf(`${count}`) });
    await page.reload();
    await page.getByText('There are older sessions').waitFor();
    await expectAccessible(page, 'manage-many-sessions');
    await browser.press('End all other sessions');
    await page.getByText('There are older sessions').waitFor({ state: 'detached' });
  });

  it('says so if its script does not arrive', async () => {
    const { page } = await open();
    const hint = page.getByText('has not finished loading');
    await page.goto(site.ui('signup'));
    expect(await hint.count()).toBe(0);
    await page.route('**/client.js*', (route) => route.abort());
    await page.reload();
    await hint.waitFor();
  });

  it('does not warn after a closed prompt, which has replaced nothing', async () => {
    const { page, press, sees, device } = await withSavedCodes();
    advanceClock(20 * 60_000);
    await device.decline();
    await press('Create new codes');
    await press('Replace');
    await sees('No passkey was used', 'alert');
    await page.reload();
    await page.getByText('Unused codes: 10').waitFor();
    expect(await page.getByText(UNSAVED).count()).toBe(0);
  });

  it.each([
    [
      'enroll',
      async ({ page, press }, email) => {
        const token = await service().createEnrollment((await site.signUp({ email })).id, {
          login: true,
        });
        await page.goto(site.ui(`enroll#token=${token}`));
        await press('Create a passkey');
      },
    ],
    [
      'signup',
      async (browser, email) => {
        await browser.page.goto(site.ui('signup'));
        await submitSignUp(browser, email);
      },
    ],
  ])(
    'goes on after a reload of ui/%s, and names the account in the file of codes',
    async (name, start) => {
      const [browser, email] = [await open(), site.newEmail()];
      const { page, press, reaches } = browser;
      await start(browser, email);
      await reaches('Your passkey is ready');
      await page.reload();
      await createCodes(browser);
      await page.reload();
      await page.getByText(UNSAVED).waitFor();
      await expectAccessible(page, `${name}-codes-unsaved`);
      await press('Create new codes');
      const [download] = await Promise.all([page.waitForEvent('download'), press('Download')]);
      const [, owner, , code] = readFileSync(await download.path(), 'utf8').split('\n');
      expect([owner, await works({ email }, code)]).toEqual([`Email: ${email}`, true]);
      await press('I have saved them');
      await page.waitForURL(`${site.origin}/`);
    },
  );

  it('asks before it disables the passkey in use, and then no longer says "Signed in"', async () => {
    const browser = await open();
    const { page, press, sees } = browser;
    const user = await signUpAndManage(site, browser);
    const token = await service().createEnrollment(user);
    await site.register({ device: newDevice() }, { origin: site.origin }, { token });
    await page.reload();
    await page.getByRole('button', { name: 'Disable: Chrome' }).click();
    await page.getByText('you may have to sign in again').waitFor();
    await press('Disable');
    await sees('Your session has ended', 'alert');
    expect([await page.getByText('Signed in').count(), await browser.focused()]).toEqual([
      0,
      'Go to sign-in',
    ]);
  });

  it('numbers passkeys of the same name, and keeps the numbers after a deletion', async () => {
    const browser = await open();
    const user = await signUpAndManage(site, browser);
    for (let count = 0; count < 3; count += 1) {
      const token = await service().createEnrollment(user);
      await site.register({ device: newDevice() }, { origin: site.origin }, { token });
    }
    const labels = (await service().list(user)).map(({ label }) => label);
    expect(labels).toEqual([expect.stringMatching(/^Chrome \(/), 'Passkey', 'Passkey', 'Passkey']);
    await browser.page.reload();
    await browser.press('Delete: Passkey #2');
    await browser.page.getByText('Delete “Passkey #2”?').waitFor();
    await browser.press('Delete');
    await browser.sees('Passkey deleted');
    const names = await browser.page.locator('passkey-manager strong').allTextContents();
    expect(names.slice(1)).toEqual(['Passkey', 'Passkey #3']);
  });

  it('gives up on a server that hangs, and frees the button', async () => {
    const { page, press, sees } = await open();
    await page.clock.install();
    await page.goto(site.ui('signup'));
    await page.route('**/passkeys/signup', () => page.clock.fastForward(20_000), { times: 1 });
    await page.getByLabel('Email', { exact: true }).fill(site.newEmail());
    await press('Create account');
    await sees('cannot be reached', 'alert');
    await press('Try again');
    await page.getByText('Your passkey is ready').waitFor();
    expect(await page.getByRole('alert').textContent()).toBe('');
  });

  it.each([
    ['at once', () => undefined, true],
    ['after its challenge has expired', () => advanceClock(6 * 60_000), false],
    ['after a reload', (page) => page.reload(), false],
  ])(
    'leaves no twin on the device if a sign-up is retried %s',
    async (_, between, isSamePasskey) => {
      const [browser, email] = [await open(), site.newEmail()];
      const { page, device, sees } = browser;
      await page.goto(site.ui('signup'));
      await page.route('**/register', (route) => route.abort(), { times: 1 });
      await submitSignUp(browser, email);
      await sees('cannot be reached', 'alert');
      const [first] = await device.credentials();
      await between(page);
      await submitSignUp(browser, email.toUpperCase(), 'Another name');
      await browser.reaches('Your passkey is ready');
      const ids = (await device.credentials()).map(({ credentialId }) => credentialId);
      const [stored] = await service().list(await site.userOf(email));
      expect(ids).toEqual([Buffer.from(stored.credentialId, 'base64url').toString('base64')]);
      expect(ids[0] === first.credentialId).toBe(isSamePasskey);
    },
  );

  it('keeps the passkey of a sign-up whose answer was lost, and leads to the login', async () => {
    const [browser, email] = [await open(), site.newEmail()];
    await browser.page.goto(site.ui('signup'));
    await loseAnswer(browser.page, '**/register');
    await submitSignUp(browser, email);
    await browser.press('Try again');
    await browser.follow('Go to sign-in');
    await browser.page.waitForURL(`${site.origin}/`);
    await loadClient(browser.page, site.origin);
    expect((await browser.page.evaluate(() => client.login())).user.email).toBe(email);
  });

  it("links from the login page to the app's own, with the page to return to", async () => {
    const { page } = await open();
    await page.goto(`${site.origin}/orders`);
    const link = page.getByRole('link', { name: 'Sign in another way' });
    expect(await link.getAttribute('href')).toBe('/password?step=1&return_to=%2Forders');
    await expectAccessible(page, 'login-own-login');
  });
});
