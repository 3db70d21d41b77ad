import { PasskeyService } from 'nestjs-passkey';
import { describeInChromium } from '../support/chromium.js';
import { loadClient, useSite } from '../support/site.js';

const attempts = [];
class RecordingPolicy {
  beforeRegistration({ extensions }) {
    attempts.push(extensions);
  }
  beforeAuthentication({ extensions }) {
    attempts.push(extensions);
  }
}

// Chromium's virtual authenticator has `credProtect` only together with `credBlob`.
const FULL_KEY = { transport: 'usb', hasLargeBlob: true, hasCredBlob: true, hasMinPinLength: true };

describeInChromium('WebAuthn extensions', (open) => {
  const site = useSite({
    policies: [RecordingPolicy],
    extensions: {
      largeBlob: { support: 'preferred', read: true },
      credentialProtectionPolicy: 'userVerificationOptionalWithCredentialIDList',
      minPinLength: true,
      other: {
        registration: {
          credBlob: Uint8Array.of(251, 255),
          notInventedYet: { first: 'not base64!' },
        },
        authentication: { getCredBlob: true },
      },
    },
  });

  async function registered(authenticator) {
    const [browser, person] = [await open({ authenticator }), await site.signUp()];
    const bodies = [];
    browser.page.on('request', (request) => bodies.push(request.postData()));
    await loadClient(browser.page, site.origin, { token: person.jwt });
    const result = await browser.page.evaluate(() => client.register());
    const [stored] = await site.nest.get(PasskeyService).list(person.id);
    return { ...browser, result, stored, bodies };
  }

  it('reach the authenticator, and their results reach the page, the policies and the passkey', async () => {
    const { result, stored } = await registered(FULL_KEY);
    const client = { largeBlob: { supported: true }, credBlob: true };
    expect(result.extensionResults).toEqual(client);
    expect(attempts.at(-1)).toEqual({
      client,
      authenticator: { credBlob: true, credProtect: 2, minPinLength: 4 },
    });
    expect(stored.capabilities).toEqual({ largeBlob: true, credProtect: 2, minPinLength: 4 });
  });

  it('write a large blob for one of several passkeys, and read it, without the server seeing it', async () => {
    const { page, result, bodies, device, addDevice } = await registered(FULL_KEY);
    await page.evaluate(() => client.verify());
    await device.touch(false);
    const other = await addDevice();
    await page.evaluate(() => client.register({ onThisDevice: true }));
    await other.send('removeVirtualAuthenticator');
    await device.touch(true);

    const seen = await page.evaluate(async (credentialId) => {
      const write = new TextEncoder().encode('xxxmy secret keyxxx').subarray(3, -3);
      const written = await client.verify({ credentialId, extensions: { largeBlob: { write } } });
      const { largeBlob, getCredBlob } = (await client.login()).extensionResults;
      const blob = new TextDecoder().decode(largeBlob.blob);
      return { ...written.extensionResults.largeBlob, blob, credBlob: [...getCredBlob] };
    }, result.passkey.credential_id);
    expect(seen).toEqual({ written: true, blob: 'my secret key', credBlob: [251, 255] });
    expect(JSON.parse(bodies.at(-1)).clientExtensionResults).toEqual({ largeBlob: {} });
    expect([...attempts.at(-1).authenticator.credBlob]).toEqual([251, 255]);
  });

  it('do not stop an authenticator that has none of them', async () => {
    const { page, result, stored } = await registered({});
    expect(result.extensionResults.largeBlob).toEqual({ supported: false });
    expect(stored.capabilities).toEqual({ largeBlob: false });
    const login = await page.evaluate(() => client.login());
    expect(login.extensionResults.largeBlob).toEqual({});
    const autofill = await page.evaluate(() => client.loginWithAutofill());
    expect(autofill.user).toEqual(login.user);
  });

  it('give a PRF output as bytes if a password manager gave a list of numbers', async () => {
    const { page } = await registered({});
    const output = await page.evaluate(async () => {
      PublicKeyCredential.prototype.getClientExtensionResults = () => ({
        prf: { results: { first: [1, 2] } },
      });
      const { prf } = await client.login();
      return [prf.first.constructor.name, ...prf.first];
    });
    expect(output).toEqual(['Uint8Array', 1, 2]);
  });

  it('are reported as known, unknown, or not reported at all in an older browser', async () => {
    const { page } = await open();
    await loadClient(page, site.origin);
    const ask = () =>
      page.evaluate(() => Promise.all(['largeBlob', 'notInventedYet'].map(lib.supportsExtension)));
    expect(await ask()).toEqual([true, undefined]);
    await page.evaluate(() => delete PublicKeyCredential.getClientCapabilities);
    expect(await ask()).toEqual([undefined, undefined]);
  });
});
