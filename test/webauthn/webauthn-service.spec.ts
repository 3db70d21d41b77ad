import { VirtualAuthenticator } from '../../src/testing/index.js';
import { WebAuthnService } from '../../src/webauthn/webauthn.service.js';

const webauthn = new WebAuthnService();
const expected = {
  challenge: 'c29tZSBjaGFsbGVuZ2U',
  rpId: 'acme.example',
  origins: ['https://acme.example'],
};
const creation = { challenge: expected.challenge, rp: { id: expected.rpId }, user: { id: 'AQID' } };

describe('WebAuthnService', () => {
  it('verifies both ceremonies without an app, and without user verification unless asked', async () => {
    const device = new VirtualAuthenticator({ userVerified: false });
    const key = await webauthn.verifyRegistration(device.create(creation), expected);
    expect(key.publicKey.constructor).toBe(Uint8Array);
    expect(await webauthn.verifyAssertion(device.get(expected), expected, key)).toMatchObject({
      counter: 1,
      userVerified: false,
      backedUp: false,
      userHandle: new Uint8Array([1, 2, 3]),
    });
  });

  it.each([
    [{ challenge: 'b3RoZXI' }, 'challenge_invalid'],
    [{ requireUserVerification: true }, 'user_not_verified'],
    [{ origins: [] }, 'origin_mismatch'],
  ])(
    'refuses under %j, with 400 for a registration and 401 for an assertion',
    async (change, code) => {
      const device = new VirtualAuthenticator({ userVerified: false });
      const created = device.create(creation);
      const key = await webauthn.verifyRegistration(created, expected);
      await expect(
        webauthn.verifyRegistration(created, { ...expected, ...change }),
      ).rejects.toMatchObject({ code, status: 400 });
      await expect(
        webauthn.verifyAssertion(device.get(expected), { ...expected, ...change }, key),
      ).rejects.toMatchObject({ code, status: 401 });
    },
  );

  it('never matches an empty challenge', async () => {
    const created = new VirtualAuthenticator().create({ ...creation, challenge: '' });
    await expect(
      webauthn.verifyRegistration(created, { ...expected, challenge: '' }),
    ).rejects.toMatchObject({ code: 'challenge_invalid' });
  });

  it.each([[null], ['text'], [[]], [{}], [{ type: 'public-key', response: {} }]])(
    'refuses %j as malformed',
    async (credential) => {
      await expect(webauthn.verifyRegistration(credential, expected)).rejects.toMatchObject({
        code: 'malformed_credential',
      });
      await expect(
        webauthn.verifyAssertion(credential, expected, { publicKey: new Uint8Array() }),
      ).rejects.toMatchObject({ code: 'malformed_credential' });
    },
  );
});
