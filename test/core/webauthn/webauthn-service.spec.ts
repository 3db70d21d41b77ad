import { isoCBOR } from '@simplewebauthn/server/helpers';
import { WebAuthnService } from 'nestjs-passkey';
import { VirtualAuthenticator } from 'nestjs-passkey/testing';
import { packed } from '../../support/certificates.js';
import { newDevice, withResponse } from '../../support/client.js';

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

  it.each([['unused'], [''], [null], [{ status: 'present', id: 'AAAA' }], [{ status: 'other' }]])(
    'ignores the tokenBinding %j, also where an attestation statement signs it',
    async (tokenBinding) => {
      const device = new VirtualAuthenticator({ clientData: { tokenBinding }, attest: packed() });
      const key = await webauthn.verifyRegistration(device.create(creation), {
        ...expected,
        attestation: { conveyance: 'direct' },
      });
      expect(key.attestation).toMatchObject({ format: 'packed', type: 'self' });
      expect((await webauthn.verifyAssertion(device.get(expected), expected, key)).counter).toBe(1);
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

describe('given a credential that no DTO has checked, WebAuthnService', () => {
  const device = newDevice();
  const credential = device.create(creation);
  const malformed = expect.objectContaining({ code: 'malformed_credential' });

  it("refuses an id that is not the authenticator's, and an algorithm that was not offered", async () => {
    await expect(
      webauthn.verifyRegistration({ ...credential, id: 'AAAA', rawId: 'AAAA' }, expected),
    ).rejects.toEqual(malformed);
    await expect(
      webauthn.verifyRegistration(credential, { ...expected, algorithms: [-8] }),
    ).rejects.toMatchObject({ code: 'unsupported_algorithm' });
  });

  it.each([
    [{ userPresent: false }, { conditional: true }, 'user_not_present'],
    [{ backedUp: true }, {}, 'malformed_credential'],
    [{}, { challenge: 'AQ' }, 'challenge_invalid'],
    [
      { clientData: { topOrigin: 'https://frame.example' } },
      { topOrigins: ['https://frame.example'] },
      'origin_mismatch',
    ],
  ])('refuses an assertion made with %j when it expects %j', async (settings, more, code) => {
    const key = await webauthn.verifyRegistration(credential, expected);
    await expect(
      webauthn.verifyAssertion(device.get(expected, settings), { ...expected, ...more }, key),
    ).rejects.toMatchObject({ code });
  });

  it('quotes only the start of a long origin in its error', async () => {
    const { message } = await webauthn
      .verifyRegistration(device.create(creation, { origin: 'x'.repeat(5000) }), expected)
      .catch((error) => error);
    expect(message.length).toBeLessThan(200);
  });
});

describe('an expected AppID', () => {
  const appId = 'https://Acme.example/app-id.json';
  const device = newDevice();
  const created = device.create(creation);
  const verify = async (signedFor, expectedAppId) =>
    webauthn.verifyAssertion(
      { ...device.get(expected, { rpId: signedFor }), clientExtensionResults: { appid: true } },
      { ...expected, appId: expectedAppId },
      await webauthn.verifyRegistration(created, expected),
    );

  it.each([appId, expected.rpId])('lets an assertion be for %s', async (signedFor) =>
    expect((await verify(signedFor, appId)).userPresent).toBe(true),
  );

  it.each([
    [appId, undefined],
    [appId, appId.toLowerCase()],
    ['https://acme.example/', 'https://acme.example'],
    ['', ''],
  ])('refuses an assertion for %j if it is %j', (signedFor, expectedAppId) =>
    expect(verify(signedFor, expectedAppId)).rejects.toMatchObject({ code: 'rp_id_mismatch' }),
  );

  it('does not count in a registration', () =>
    expect(
      webauthn.verifyRegistration(newDevice().create(creation, { rpId: appId }), {
        ...expected,
        appId,
      }),
    ).rejects.toMatchObject({ code: 'rp_id_mismatch' }));
});

describe('a stored key that is damaged', () => {
  it("is the server's failure, while an unreadable signature is the client's", async () => {
    const device = newDevice();
    const key = await webauthn.verifyRegistration(device.create(creation), expected);
    const publicKey = isoCBOR.encode(isoCBOR.decodeFirst(key.publicKey).set(-2, Uint8Array.of(1)));
    await expect(
      webauthn.verifyAssertion(device.get(expected), expected, { publicKey }),
    ).rejects.toThrow('nestjs-passkey: could not check a signature');
    const unreadable = withResponse(device.get(expected), { signature: 'AAAA' });
    await expect(webauthn.verifyAssertion(unreadable, expected, key)).rejects.toMatchObject({
      code: 'invalid_signature',
    });
  });
});
