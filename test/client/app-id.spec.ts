import { randomBytes } from 'node:crypto';
import { PasskeyService } from 'nestjs-passkey';
import { newKeyPair } from '../../src/core/webauthn/key-pair.js';
import { describeInChromium, SECURITY_KEY } from '../support/chromium.js';
import { loadClient, useSite } from '../support/site.js';
import { u2fPublicKey } from '../support/u2f.js';

const PAGE = 'https://www.acme.localhost';
const APP_ID = 'https://Accounts.acme.localhost/app-id.json';

describeInChromium('an AppID', (open) => {
  const site = useSite({ relyingParty: { origins: [PAGE], appId: APP_ID }, stepUpToManage: false });

  /** A browser takes an AppID only on https, so Playwright answers the page's requests from the app. */
  async function openOnHttps(person, authenticator?) {
    const browser = await open({ authenticator });
    await browser.page.route('**/*', async (route) => {
      const url = site.url + new URL(route.request().url()).pathname;
      await route.fulfill({ response: await route.fetch({ url }) });
    });
    await loadClient(browser.page, PAGE, { token: person.jwt });
    return browser;
  }

  async function withU2fKey() {
    const person = await site.signUp();
    const { page, device } = await openOnHttps(person, SECURITY_KEY);
    const [{ privateKey }, credentialId] = [newKeyPair(), randomBytes(64).toString('base64')];
    const credential = {
      credentialId,
      rpId: APP_ID,
      privateKey: privateKey.export({ type: 'pkcs8', format: 'der' }).toString('base64'),
      isResidentCredential: false,
      signCount: 7,
    };
    await device.send('addCredential', { credential });
    const fields = { credentialId, publicKey: u2fPublicKey(privateKey), userHandle: null };
    await site.nest.get(PasskeyService).import(person, { ...fields, counter: 7 });
    return { person, page };
  }

  it('lets an imported U2F key sign in', async () => {
    const { person, page } = await withU2fKey();
    expect(await page.evaluate((email) => client.login({ email }), person.email)).toMatchObject({
      user: { id: person.id },
      extensionResults: { appid: true },
    });
  });

  it('keeps that key from being registered again', async () => {
    const { person, page } = await withU2fKey();
    expect(await page.evaluate(() => codeOf(client.register()))).toBe('already_registered');
    expect(await site.nest.get(PasskeyService).list(person)).toHaveLength(1);
  });

  it('does not get in the way of a new passkey', async () => {
    const person = await site.signUp();
    const { page } = await openOnHttps(person);
    await page.evaluate(() => client.register());
    for (const method of ['login', 'loginWithAutofill']) {
      expect(await page.evaluate((name) => client[name](), method)).toMatchObject({
        user: { id: person.id },
        extensionResults: { appid: false },
      });
    }
  });
});

describeInChromium('an AppID that the page may not ask for', (open) => {
  const other = { registration: { appidExclude: APP_ID }, authentication: { appid: APP_ID } };
  const site = useSite({ extensions: { other } });

  it('is refused by the browser, so the client goes on without it', async () => {
    const [{ page }, person] = [await open(), await site.signUp()];
    await loadClient(page, site.origin, { token: person.jwt });
    const errorName = await page.evaluate(
      (json) =>
        navigator.credentials
          .get({ publicKey: PublicKeyCredential.parseRequestOptionsFromJSON(json) })
          .catch((error) => error.name),
      await site.options(),
    );
    expect(errorName).toBe('SecurityError');
    await page.evaluate(() => client.register());
    expect((await page.evaluate(() => client.login())).user.id).toBe(person.id);
  });
});
