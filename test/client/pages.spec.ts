import { PasskeyService } from 'nestjs-passkey';
import { describeInChromium, expectAccessible, SECURITY_KEY } from '../support/chromium.js';
import { advanceClock } from '../support/clock.js';
import { loadClient, useSite } from '../support/site.js';

const SIGN_IN = 'Sign in with a passkey';
const MARKUP = '<img src=x onerror=alert(1)> $& "{label}"';

describeInChromium('the ready-made pages', (open) => {
  const site = useSite({
    cookie: true,
    pages: {
      text: { deleted: 'Passkey deleted "here" <i>.' },
      css: ':root {\r\n--passkey-radius: 11px }',
    },
  });
  const ui = (page) => `${site.origin}/api/passkeys/ui/${page}`;

  /** A browser that holds a passkey, and is not signed in. */
  async function enrolled(authenticator?) {
    const [browser, person] = [await open({ authenticator }), await site.signUp()];
    await loadClient(browser.page, site.origin, { token: person.jwt });
    await browser.page.evaluate((label) => client.register({ label }), MARKUP);
    return { ...browser, person };
  }

  async function managing() {
    const browser = await enrolled();
    await browser.page.goto(ui('manage'), { waitUntil: 'commit' });
    await browser.page.getByRole('listitem').waitFor();
    return browser;
  }

  it('take a navigation to the login page, and back after a pick from the autofill list', async () => {
    const { page, problems } = await enrolled();
    await page.goto(`${site.origin}/vault?a=1&b=%26`, { waitUntil: 'commit' });
    await page.getByText('The vault').waitFor();
    expect([page.url(), problems]).toEqual([`${site.origin}/vault?a=1&b=%26`, []]);
  });

  it('sign in by keyboard with an email, remember it, and step up later', async () => {
    const { page, person, press } = await enrolled(SECURITY_KEY);
    await page.goto(`${site.origin}/vault`);
    await page.getByLabel('Email').waitFor();
    await expectAccessible(page, 'login');
    for (const keys of ['Tab', person.email, 'Tab', 'Space', 'Tab', 'Enter'])
      await page.keyboard[keys.includes('@') ? 'type' : 'press'](keys);
    await page.getByText('The vault').waitFor();
    const [cookie] = await page.context().cookies();
    expect(cookie.expires - Date.now() / 1000).toBeGreaterThan(29 * 86_400);

    advanceClock(61_000);
    await page.reload();
    await page.getByRole('heading', { name: 'Confirm it is you' }).waitFor();
    await press('Continue with your passkey');
    await page.getByText('The vault').waitFor();
    expect(await page.context().cookies()).toContainEqual(cookie);
  });

  it('announce each failure, and stay usable', async () => {
    const { page, person, press, sees, device } = await enrolled({
      transport: 'usb',
      hasResidentKey: false,
    });
    const fails = async (message) => {
      await press(SIGN_IN);
      await sees(message, 'alert');
    };
    await page.goto(ui('login'));
    await page.getByLabel('Email').fill(person.email);
    await device.decline();
    await fails('No passkey was used');
    await device.decline(false);
    await page.route('**/passkeys/login', (route) => (advanceClock(301_000), route.continue()), {
      times: 1,
    });
    await fails('took too long');
    await page.context().setOffline(true);
    await fails('cannot be reached');
    await page.context().setOffline(false);
    await site.dataSource.query('UPDATE passkey_credentials SET counter = 99 WHERE user_id = ?', [
      person.id,
    ]);
    await fails('may have been copied');
    await expectAccessible(page, 'login-copied');
    // It is disabled now, so the options for this email no longer list it.
    await fails('No passkey was used');
    const [passkey] = await site.nest.get(PasskeyService).list(person.id);
    await site.nest.get(PasskeyService).enable(person.id, passkey);
    await page.route('**/passkeys/login', (route) =>
      site.nest
        .get(PasskeyService)
        .removeAll(person.id)
        .then(() => route.continue()),
    );
    await fails('has been removed');
    await expectAccessible(page, 'login-error');
    expect([await device.credentials(), await page.context().cookies()]).toMatchObject([[{}], []]);
  });

  it('say so in a browser without WebAuthn', async () => {
    const { page, sees } = await open();
    await page.addInitScript(() => delete window.PublicKeyCredential);
    await page.goto(ui('login'));
    await sees('cannot use passkeys', 'alert');
    expect(await page.getByRole('button').isDisabled()).toBe(true);
  });

  it('show labels and names as text, in the wording and style of the app', async () => {
    const { page, problems, press, sees } = await managing();
    expect(await page.getByRole('listitem').innerText()).toMatch(
      /Device-bound · Last used \w+ \d+, \d{4}/,
    );
    expect(await page.locator('strong').textContent()).toBe(MARKUP);
    expect(await page.locator('main > p').textContent()).toBe('Acme <i>');
    expect(
      await page
        .getByRole('button')
        .first()
        .evaluate((b) => getComputedStyle(b).borderRadius),
    ).toBe('11px');
    await press(`Delete: ${MARKUP}`);
    await page.getByText(`Delete “${MARKUP}”?`).waitFor();
    await press('Delete');
    await sees('session has ended', 'alert');
    await sees('Passkey deleted "here" <i>.');
    expect([await page.locator('img, i').count(), problems]).toEqual([0, []]);
  });

  it('ask before the last enabled passkey is disabled, in a page with a broken language tag', async () => {
    const { page, press, sees, person } = await managing();
    await page.evaluate(
      () => (
        (document.documentElement.lang = 'en_US!'),
        document.querySelector('passkey-manager').refresh()
      ),
    );
    await press(`Disable: ${MARKUP}`);
    await page.getByText('only enabled passkey').waitFor();
    expect(await site.nest.get(PasskeyService).list(person.id)).toMatchObject([{ enabled: true }]);
    await press('Disable');
    await sees('session has ended', 'alert');
    expect(await site.nest.get(PasskeyService).list(person.id)).toMatchObject([{ enabled: false }]);
  });

  it('add, rename, disable and delete a passkey by keyboard', async () => {
    const { page, press, sees, device, addDevice, person } = await managing();
    const stored = async () => (await site.nest.get(PasskeyService).list(person.id))[1];
    const keys = async (...names) => {
      for (const name of names) await page.keyboard.press(name);
    };
    await press('Add a passkey');
    await sees('already has a passkey', 'alert');
    await device.send('removeVirtualAuthenticator');
    await addDevice({ defaultBackupEligibility: true, defaultBackupState: true });
    await keys('Enter');
    await sees('Passkey added');
    await sees('Synced · Never used', 'listitem');

    await keys('Shift+Tab', 'Shift+Tab', 'Shift+Tab', 'Enter');
    await page.keyboard.type('Phone');
    await expectAccessible(page, 'manage-rename');
    await keys('Enter');
    await sees('Saved');
    await keys('Tab', 'Enter');
    await sees('Disabled · Synced', 'listitem');
    expect(await stored()).toMatchObject({ label: 'Phone', enabled: false });

    await keys('Tab', 'Enter', 'Escape', 'Enter');
    await expectAccessible(page, 'manage-delete');
    expect(await stored()).toBeDefined();
    await keys('Shift+Tab', 'Enter');
    await sees('Passkey deleted');
    expect(await stored()).toBeUndefined();
    expect(await page.locator('button:focus').textContent()).toBe('Add a passkey');
  });
});
