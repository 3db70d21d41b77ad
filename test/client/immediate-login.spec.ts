import { PasskeyService } from 'nestjs-passkey';
import { describeInChromium } from '../support/chromium.js';
import { loadClient, useSite } from '../support/site.js';

describeInChromium('loginImmediately', (open) => {
  const site = useSite({ extensions: { prf: {} } });

  async function withPasskey() {
    const [browser, person] = [
      await open({ authenticator: { hasPrf: true } }),
      await site.signUp(),
    ];
    await loadClient(browser.page, site.origin, { token: person.jwt });
    await browser.page.evaluate(() => client.register());
    await loadClient(browser.page, site.origin);
    return { ...browser, person };
  }

  it('signs in with a passkey of this device, with the results of extensions', async () => {
    const { page, person } = await withPasskey();
    const seen = await page.evaluate(async () => {
      const prf = { first: Uint8Array.of(1) };
      const { user, prf: immediate } = await client.loginImmediately({ prf });
      const isSignedIn = await client.isSignedIn();
      const { prf: usual } = await client.login({ prf });
      return { id: user.id, isSignedIn, secrets: [[...immediate.first], [...usual.first]] };
    });
    expect(seen).toMatchObject({ id: person.id, isSignedIn: true });
    expect(seen.secrets[0]).toEqual(seen.secrets[1]);
  });

  it('gives up at once without a passkey, where a usual prompt would wait for the user', async () => {
    const { page, device } = await open();
    await device.touch(false);
    await loadClient(page, site.origin);
    expect(await page.evaluate(() => lib.passkeySupport())).toMatchObject({ immediateLogin: true });
    expect(await page.evaluate(() => client.loginImmediately())).toBeUndefined();
  });

  it('opens no prompt in a browser without the feature', async () => {
    const { page } = await withPasskey();
    await page.evaluate(() => delete PublicKeyCredential.getClientCapabilities);
    expect(await page.evaluate(() => client.loginImmediately())).toBeUndefined();
    expect(await page.evaluate(() => client.isSignedIn())).toBe(false);
  });

  it('throws if the server refuses the passkey', async () => {
    const { page, person } = await withPasskey();
    const passkeys = site.nest.get(PasskeyService);
    await passkeys.disable(person.id, (await passkeys.list(person.id))[0].id);
    expect(await page.evaluate(() => codeOf(client.loginImmediately()))).toBe('passkey_disabled');
  });
});
