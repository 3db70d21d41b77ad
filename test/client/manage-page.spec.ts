import { Passkey, PasskeyService } from 'nestjs-passkey';
import { readUserAgent } from '../../src/core/request/user-agent.js';
import { newDevice } from '../support/client.js';
import { describeInChromium, expectAccessible } from '../support/chromium.js';
import { advanceClock } from '../support/clock.js';
import { loadClient, useAccountSite } from '../support/site.js';
import { createCodes, isSignedIn, signOut, signUpAndManage } from './account-steps.js';

const MARKUP = '<i onclick=alert(1)>$& "{date}"</i>';
const WEBKIT = 'AppleWebKit/537.36 (KHTML, like Gecko)';
const EDGE = `Mozilla/5.0 (Windows NT 10.0; Win64; x64) ${WEBKIT} Chrome/131.0.0.0 Safari/537.36 Edg/131.0.0.0`;
const ANDROID = `Mozilla/5.0 (Linux; Android 10; K) ${WEBKIT} Chrome/131.0.0.0 Mobile Safari/537.36`;

it.each([
  [EDGE, 'Edge', 'Windows', false],
  [ANDROID, 'Chrome', 'Android', true],
  [`${ANDROID} SamsungBrowser/27.0`, 'Samsung Internet', 'Android', true],
  [
    'Mozilla/5.0 (X11; Linux x86_64; rv:133.0) Gecko/20100101 Firefox/133.0',
    'Firefox',
    'Linux',
    false,
  ],
  [
    'Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) Version/18.1 Safari/605.1.15',
    'Safari',
    'macOS',
    false,
  ],
  [
    'Mozilla/5.0 (iPad; CPU OS 18_1 like Mac OS X) CriOS/131.0 Safari/604.1',
    'Chrome',
    'iPad',
    true,
  ],
  [
    `Mozilla/5.0 (X11; CrOS x86_64) ${WEBKIT} Chrome/131.0 Safari/537.36 OPR/115.0`,
    'Opera',
    'ChromeOS',
    false,
  ],
  ['curl/8.5.0', undefined, undefined, false],
])('the user agent %j is %s on %s', (header, browser, system, isMobile) => {
  expect(readUserAgent(header)).toEqual({ browser, system, isMobile });
});

describeInChromium('the account page', (open) => {
  const site = useAccountSite();
  const service = () => site.nest.get(PasskeyService);
  const rowsOf = (page, element) => page.locator(`passkey-${element}`).getByRole('listitem');

  async function managing(options?) {
    const browser = await open(options);
    return { ...browser, user: await signUpAndManage(site, browser) };
  }

  /** Gives the user a passkey on another device, and returns a function that signs in with it there. */
  async function addElsewhere(user, columns = {}) {
    const person = { device: newDevice() };
    const { backedUp = false } = columns;
    const settings = { origin: site.origin, backupEligible: backedUp, backedUp };
    const token = await service().createEnrollment(user);
    const { id } = await site.register(person, settings, { token });
    await site.dataSource.getRepository(Passkey).update(id, { label: 'Passkey', ...columns });
    return async (userAgent) =>
      site.post('login', await site.sign(person, settings), { 'user-agent': userAgent });
  }

  it('reloads, and changes nothing, if another tab has signed in as someone else', async () => {
    const [stale, other] = [await managing(), await managing()];
    await stale.page.context().addCookies(await other.page.context().cookies());
    const before = await site.rows(['recovery_codes']);
    await stale.press('Create recovery codes');
    await stale.page.getByText(other.user.email).waitFor();
    expect(await site.rows(['recovery_codes'])).toEqual(before);
  });

  it('takes new codes off the page when the user leaves it', async () => {
    const browser = await managing();
    await createCodes(browser);
    await browser.page.evaluate(() =>
      dispatchEvent(new PageTransitionEvent('pagehide', { persisted: true })),
    );
    expect(await browser.page.locator('code').count()).toBe(0);
  });

  it('loads the list again for a passkey that was deleted in another tab', async () => {
    const { page, user, press, sees } = await managing();
    await addElsewhere(user, { label: 'Old' });
    await page.reload();
    await sees('Old', 'listitem');
    await service().remove(user, (await service().list(user))[1]);
    await press('Disable: Old');
    await sees('already been deleted', 'alert');
    await press('Try again');
    await page.getByText('Old', { exact: true }).waitFor({ state: 'detached' });
    expect(await rowsOf(page, 'manager').count()).toBe(1);
  });

  it("offers to try again on an app's own page that names no login page", async () => {
    const { page } = await open();
    await loadClient(page, site.origin);
    await page.evaluate(() => document.body.append(document.createElement('passkey-manager')));
    await page.getByRole('alert').filter({ hasText: 'session has ended' }).waitFor();
    expect(await page.getByRole('button').allTextContents()).toEqual(['Try again']);
  });

  it('tells passkeys apart by provider, icon, dates, sync and use, and asks no other site', async () => {
    const { page, user, press, sees, problems } = await managing({ userAgent: EDGE });
    const synced = { backedUp: true, transports: ['internal', 'hybrid'] };
    const signInElsewhere = await addElsewhere(user, {
      ...synced,
      label: 'Google Password Manager',
      aaguid: 'ea9b8d66-4d01-1d21-3ce4-b6b48cb575d4',
    });
    await signInElsewhere(ANDROID);
    for (const columns of [
      { ...synced, label: 'Family', aaguid: 'fbfc3007-154e-4ecc-8c0b-6e020557d7bd' },
      {
        label: 'Key in the drawer',
        aaguid: 'cb69481e-8ff7-4039-93ec-0a2729a154a8',
      },
      { label: 'Spare', transports: ['usb', 'nfc'] },
      { label: 'Old phone', transports: ['hybrid', 'internal'], enabled: false },
      synced,
    ])
      await addElsewhere(user, columns);
    const origins = new Set();
    page.on('request', (request) => origins.add(new URL(request.url()).origin));
    await page.reload();
    await sees('Chrome on Android', 'listitem');
    await sees('Old phone', 'listitem');

    const rows = rowsOf(page, 'manager');
    const icons = await rows
      .locator('[part=icon]')
      .evaluateAll((all) => all.map((icon) => icon.dataset.icon));
    expect(icons).toEqual([
      'computer',
      'google',
      'apple',
      'yubico',
      'securityKey',
      'phone',
      'passkey',
    ]);
    const texts = await rows.allInnerTexts();
    expect(texts[1]).toMatch(/Added \w+ \d+, \d{4}, \d+:\d\d.*\s+Synced · Last used \w+ \d+/);
    expect(texts[2]).toMatch(/Apple Passwords · Added .*\s+Synced · Never used/);
    expect(texts[4]).toMatch(/Security key · Added .*\s+Device-bound/);
    expect(texts.filter((text) => text.includes('Used for this session'))).toEqual([texts[0]]);
    await expectAccessible(page, 'manage');

    await rows.first().getByRole('button', { name: 'Rename' }).click();
    await page.getByLabel('Passkey name').last().fill('Laptop');
    await press('Save');
    await sees(/Laptop\s*Used for this session/, 'listitem');
    expect([[...origins], problems]).toEqual([[site.origin], []]);
  });

  it('shows hostile labels and user agents as text', async () => {
    const { page, user, sees, problems } = await managing();
    const signInElsewhere = await addElsewhere(user, { label: MARKUP + 'W'.repeat(200) });
    await signInElsewhere(MARKUP + 'W'.repeat(200));
    await signInElsewhere('');
    await page.reload();
    await sees('Unknown device', 'listitem');
    for (const element of ['manager', 'sessions'])
      await rowsOf(page, element).filter({ hasText: MARKUP }).waitFor();
    await expectAccessible(page, 'manage-hostile');
    expect([await page.locator('i').count(), problems]).toEqual([0, []]);
  });

  it('ends all other sessions after a step-up, and accepts one that has already ended', async () => {
    const browser = await managing();
    const { page, user, press, sees, device } = browser;
    const signInElsewhere = await addElsewhere(user);
    for (const userAgent of [EDGE, ANDROID]) await signInElsewhere(userAgent);
    await page.reload();
    await sees(/Edge on Windows.*Signed in .*IP address 127\.0\.0\.1/, 'listitem');
    await page.evaluate(async () => {
      const { client } = document.querySelector('passkey-sessions');
      await client.endSession((await client.listSessions())[0].id);
    });
    await page.getByRole('button', { name: 'End session: Chrome on Android' }).click();
    await sees('Session ended');

    advanceClock(20 * 60_000);
    await device.decline();
    await press('End all other sessions');
    await sees('No passkey was used', 'alert');
    expect(await rowsOf(page, 'sessions').count()).toBe(2);
    await device.decline(false);
    await press('Try again');
    await sees('All other sessions ended');
    expect(await rowsOf(page, 'sessions').allInnerTexts()).toEqual([
      expect.stringContaining('This device'),
    ]);
    expect(await isSignedIn(browser)).toBe(true);
  });

  it.each([
    ['the page knows', () => undefined],
    ['only the server knows', (manager) => manager.removeAttribute('keep-last')],
  ])('offers another passkey when %s that the last one must stay', async (who, prepare) => {
    const { page, user, press, sees, focused, device, addDevice } = await managing();
    await page.locator('passkey-manager').evaluate(prepare);
    await page.getByRole('button', { name: 'Delete: ' }).click();
    if (who !== 'the page knows') await press('Delete');
    await sees('Add another one first', 'alert');
    expect(await focused()).toBe('Add another passkey');
    if (who === 'the page knows') await expectAccessible(page, 'manage-last-passkey');
    await device.send('removeVirtualAuthenticator');
    await addDevice();
    await page.keyboard.press('Enter');
    await sees('Passkey added');
    expect(await service().list(user)).toHaveLength(2);
  });

  it('warns before it deletes the passkey of this session, and then links to the login', async () => {
    const { page, user, press, sees, follow, reaches, device } = await managing();
    await addElsewhere(user);
    await page.reload();
    await page.getByRole('button', { name: 'Delete: ' }).first().click();
    await page.getByText('you may have to sign in again').waitFor();
    await press('Delete');
    await sees('Your session has ended', 'alert');
    await expectAccessible(page, 'manage-session-ended');
    await device.touch(false);
    await follow('Go to sign-in');
    await reaches('Sign in');
    expect(new URL(page.url()).searchParams.get('return_to')).toBe('/api/passkeys/ui/manage');
  });

  it('makes codes, and asks before it replaces them', async () => {
    const browser = await managing();
    const { page, press, focused } = browser;
    const first = await createCodes(browser);
    expect(await focused()).toContain('Each code works once');
    await expectAccessible(page, 'manage-codes');
    await press('I have saved them');
    expect([await page.locator('code').count(), await focused()]).toEqual([0, 'Create new codes']);
    for (const key of ['Enter', 'Escape', 'Enter']) await page.keyboard.press(key);
    await expectAccessible(page, 'manage-codes-replace');
    const isAccepted = async (code) =>
      (await site.post('recover/code', { email: browser.user.email, code })).status === 200;
    expect(await isAccepted(first[0])).toBe(true);
    await press('Replace');
    const second = await page.locator('code').first().textContent();
    expect([await isAccepted(first[0]), await isAccepted(second)]).toEqual([false, true]);
  });

  it('offers new codes after a passkey was deleted, also if that ended the session', async () => {
    const browser = await managing();
    const { page, user, press, sees, follow, device, addDevice } = browser;
    const [code] = await createCodes(browser);
    await press('I have saved them');
    const deleteFirst = async (label) => {
      await page
        .getByRole('button', { name: `Delete: ${label}` })
        .first()
        .click();
      await press('Delete');
    };
    await addElsewhere(user, { label: 'Old' });
    await page.reload();
    await deleteFirst('Old');
    await sees('may know your recovery codes');
    await expectAccessible(page, 'manage-codes-offer');
    await press('Not now');
    await page.reload();
    await page.getByText('Unused codes: 10').waitFor();
    expect(await page.getByText('may know your recovery codes').count()).toBe(0);

    await device.send('removeVirtualAuthenticator');
    await addDevice();
    await press('Add a passkey');
    await sees('Passkey added');
    await deleteFirst('');
    await sees('session has ended', 'alert');
    // The device answers the autofill request of the login page.
    await follow('Go to sign-in');
    await sees('may know your recovery codes');
    await press('Create new codes');
    await press('I have saved them');
    expect(await page.getByText('may know your recovery codes').count()).toBe(0);
    expect((await site.post('recover/code', { email: user.email, code })).status).toBe(401);
  });

  it('lists a device that the user trusted when verifying, and signing out ends it', async () => {
    const browser = await managing();
    const { page, press, sees, user } = browser;
    advanceClock(61_000);
    await page.goto(`${site.origin}/vault`);
    await page.getByLabel('Trust this device').check();
    await expectAccessible(page, 'verify');
    await press('Continue with your passkey');
    await page.getByText('The vault').waitFor();
    await page.goto(site.ui('manage'));
    await sees('Trusted device', 'listitem');
    await expectAccessible(page, 'manage-trusted');
    await signOut(browser);
    expect(await page.context().cookies()).toEqual([]);
    const sql = 'SELECT * FROM passkey_tokens WHERE user_id = ?';
    expect(await site.dataSource.query(sql, [user.id])).toEqual([]);
  });

  it('keeps a trusted device at sign-out if asked to, until the user stops trusting it', async () => {
    const { page, sees } = await managing();
    await loadClient(page, site.origin);
    await page.evaluate(async () => {
      await client.verify({ remember: true });
      await client.logout({ keepDevice: true });
      await client.login();
    });
    await page.goto(site.ui('manage'));
    await page.getByRole('button', { name: 'Stop trusting' }).click();
    await sees('no longer trusted');
    expect(await rowsOf(page, 'sessions').count()).toBe(1);
  });
});
