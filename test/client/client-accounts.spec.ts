import { PasskeyService } from 'nestjs-passkey';
import { describeInChromium } from '../support/chromium.js';
import { loadClient, useAccountSite } from '../support/site.js';

async function openClient(open, site) {
  const browser = await open();
  await loadClient(browser.page, site.origin);
  return browser;
}

describeInChromium('the browser client, with bearer tokens and no mailer', (open) => {
  const site = useAccountSite({ cookie: false, pages: false });

  async function signedUp() {
    const [browser, email] = [await openClient(open, site), site.newEmail()];
    const result = await browser.page.evaluate(
      (email) => client.signUp({ email, name: 'Test user', label: 'Laptop' }),
      email,
    );
    return { ...browser, email, result };
  }

  it('signs up, and keeps the token', async () => {
    const { page, email, result } = await signedUp();
    expect(result).toMatchObject({
      mailSent: false,
      signedIn: true,
      user: { email, name: 'Test user' },
      passkey: { label: 'Laptop' },
      token: await page.evaluate(() => client.token),
    });
    expect(await page.evaluate(() => client.list())).toMatchObject([{ current: true }]);
    expect(await page.evaluate((email) => codeOf(client.signUp({ email })), email)).toBe(
      'account_exists',
    );
  });

  it('makes, counts and uses recovery codes', async () => {
    const { page, email } = await signedUp();
    expect(await page.evaluate(() => client.countRecoveryCodes())).toBe(0);
    const [code] = await page.evaluate(() => client.createRecoveryCodes());
    const other = await openClient(open, site);
    const recover = () =>
      other.page.evaluate((given) => codeOf(client.recoverByCode(given)), { email, code });
    expect([await recover(), await recover()]).toEqual(['ok', 'recovery_code_invalid']);
    expect(await other.page.evaluate(() => client.countRecoveryCodes())).toBe(9);
    expect(await page.evaluate(() => codeOf(client.list()))).toBe('unauthenticated');
  });

  it('lists and ends sessions, and an empty id ends none', async () => {
    const { page } = await signedUp();
    const currentFlags = async () =>
      (await page.evaluate(() => client.listSessions())).map(({ current }) => current);
    for (let count = 0; count < 3; count += 1) await page.evaluate(() => client.login());
    for (const id of ['', '.', '..', '../1', 'unknown'])
      expect(await page.evaluate((id) => codeOf(client.endSession(id)), id)).toBe(
        'session_not_found',
      );
    expect(await currentFlags()).toEqual([true, false, false, false]);
    await page.evaluate(async () => client.endSession((await client.listSessions())[1].id));
    expect(await currentFlags()).toEqual([true, false, false]);
    await page.evaluate(() => client.endOtherSessions());
    expect(await currentFlags()).toEqual([true]);
  });

  it.each([
    [true, 'validation_failed', 0],
    ['if-allowed', 'ok', 1],
  ])('with login: %j, a token that may not sign in gives %s', async (login, outcome, stored) => {
    const [{ page }, person] = [await openClient(open, site), await site.signUp()];
    const passkeys = site.nest.get(PasskeyService);
    const choices = { login, enrollmentToken: await passkeys.createEnrollment(person.id) };
    expect(await page.evaluate((given) => codeOf(client.register(given)), choices)).toBe(outcome);
    expect(await page.evaluate(() => client.token)).toBeUndefined();
    expect(await passkeys.list(person.id)).toHaveLength(stored);
  });
});

describeInChromium('the browser client, with bearer tokens and a mailer', (open) => {
  const site = useAccountSite({
    hasMailer: true,
    cookie: false,
    pages: false,
    enrollUrl: '/welcome',
  });

  it('asks for mails, and signs in with their tokens', async () => {
    const [{ page, device }, email] = [await openClient(open, site), site.newEmail()];
    const useLink = async (kind) => {
      const [, enrollmentToken] = (await site.nextMail(kind, email)).link.split('#token=');
      return page.evaluate(
        async (enrollmentToken) => [
          await client.describeEnrollment(enrollmentToken),
          await client.register({ enrollmentToken, login: true }),
          await codeOf(client.list()),
        ],
        enrollmentToken,
      );
    };
    const wanted = [{ email, name: 'Test user' }, { signedIn: true, user: { email } }, 'ok'];
    const asked = await page.evaluate(
      (email) => client.signUp({ email, name: 'Test user' }),
      email,
    );
    expect([asked, await device.credentials()]).toEqual([{ mailSent: true }, []]);
    expect(await useLink('sign_up')).toMatchObject(wanted);
    await page.evaluate((email) => client.recoverByMail({ email }), email);
    expect(await useLink('recovery')).toMatchObject(wanted);
  });
});
