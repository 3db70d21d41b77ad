import { randomBytes } from 'node:crypto';
import { SettingsService } from '@simplewebauthn/server';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import { WebAuthnService } from 'nestjs-passkey';
import { readAttestationObject, readCborMap } from '../../src/webauthn/authenticator-data.js';
import { withRoots } from '../../src/webauthn/attestation/simplewebauthn-roots.js';
import { readJwt } from '../../src/webauthn/attestation/jwt.js';
import { NewCredential, tryDecodeField, readTransports } from '../../src/webauthn/credential.js';
import { newKeyPair } from '../../src/webauthn/key-pair.js';
import { checkPublicKey, readImportedKey, toCoseKey } from '../../src/webauthn/public-key.js';
import { expectRejected, judge } from '../support/attested.js';
import { certify, extension, packed, signJwt } from '../support/certificates.js';
import { newDevice, ORIGIN, withResponse } from '../support/client.js';

const webauthn = new WebAuthnService();
const expected = { challenge: 'AAAAAAAAAAAAAAAAAAAAAA', rpId: 'acme.example', origins: [ORIGIN] };
const creation = { ...expected, rp: { id: expected.rpId }, user: { id: 'AAAA' } };
const malformed = expect.objectContaining({ code: 'malformed_credential' });
const cbor = (entries) => isoCBOR.encode(new Map(entries));
const root = await certify(undefined, { ca: true });

describe('a public key', () => {
  const rsa = (bytes, exponent, last = 255) =>
    cbor([
      [1, 3],
      [3, -257],
      [-1, new Uint8Array(bytes).fill(255).fill(last, -1)],
      [-2, Uint8Array.from(exponent)],
    ]);
  const ec = (...changes) =>
    cbor([...isoCBOR.decodeFirst(toCoseKey(newKeyPair().publicKey)), ...changes]);

  it.each([
    ['2,040 bits', rsa(255, [1, 0, 1])],
    ['16,392 bits', rsa(2049, [1, 0, 1])],
    ['an even modulus', rsa(256, [1, 0, 1], 254)],
    ['the exponent 1', rsa(256, [1])],
    ['an even exponent', rsa(256, [4])],
    ['an exponent over 2^32', rsa(256, [1, 0, 0, 0, 1])],
    ['no algorithm', ec([3, 'ES256'])],
    ['another key type', ec([1, 1])],
    ['a coordinate that is no bytes', ec([-2, 5])],
  ])('is refused with %s', (_, key) =>
    expect(() => checkPublicKey(key, [-7, -257])).toThrow(malformed),
  );

  it.each([
    ['modulus', rsa(2049, [1, 0, 1])],
    ['exponent', rsa(256, Array(2049).fill(255))],
  ])("with an oversized %s does not break the process's next use of a key", (_, key) => {
    expect(() => checkPublicKey(key, [-257])).toThrow(malformed);
    expect(newKeyPair().privateKey.type).toBe('private');
  });

  it('is accepted at the limits', () =>
    expect(
      [rsa(256, [3]), rsa(2048, [255, 255, 255, 255])].map((key) => checkPublicKey(key, [-257])),
    ).toEqual([-257, -257]));

  it('is imported only under the algorithm that was named', () => {
    expect(readImportedKey(ec(), -7).algorithm).toBe(-7);
    expect(() => readImportedKey(ec(), -8)).toThrow(
      expect.objectContaining({ code: 'unsupported_algorithm' }),
    );
  });
});

describe('without the DTOs in front of it, WebAuthnService', () => {
  const device = newDevice();
  const credential = device.create(creation);
  const withClientData = (text) =>
    withResponse(credential, { clientDataJSON: Buffer.from(text).toString('base64') });

  it.each([
    ['no object', null],
    ['no response', { ...credential, response: undefined }],
    ['another type', { ...credential, type: 'password' }],
    ['an id that is not the rawId', { ...credential, id: 'AAAA' }],
    ['an empty field', withResponse(credential, { attestationObject: '' })],
    ['a field over its limit', withResponse(credential, { attestationObject: 'A'.repeat(70_000) })],
    ['a type that is no text', withClientData('{"type":1,"challenge":"","origin":""}')],
    ['a challenge that is no text', withClientData('{"type":"","challenge":1,"origin":""}')],
  ])('refuses %s', (_, json) => expect(() => new NewCredential(json)).toThrow(malformed));

  it('keeps to its limits, and to tidy transports', () => {
    expect(
      [1023, 1024].map(
        (length) => typeof tryDecodeField(randomBytes(length).toString('base64'), 'id'),
      ),
    ).toEqual(['object', 'string']);
    expect(readTransports([' USB ', 5, '<b>nfc', 'nfc<b>', 'x'.repeat(25), 'usb'])).toEqual([
      'usb',
    ]);
    expect(readTransports([...'abcdefghij'])).toHaveLength(8);
  });

  it('refuses CBOR of another shape', () => {
    expect(() => readCborMap(Uint8Array.of(1), 'It')).toThrow(malformed);
    const whole = { fmt: 'none', attStmt: new Map(), authData: Uint8Array.of(1) };
    for (const missing of Object.keys(whole))
      expect(() =>
        readAttestationObject(cbor(Object.entries(whole).filter(([name]) => name !== missing))),
      ).toThrow(malformed);
  });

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
  ])('refuses an assertion with %j under %j', async (settings, more, code) => {
    const key = await webauthn.verifyRegistration(credential, expected);
    await expect(
      webauthn.verifyAssertion(device.get(expected, settings), { ...expected, ...more }, key),
    ).rejects.toMatchObject({ code });
  });

  it("quotes no more than the start of a client's text", async () => {
    const { message } = await webauthn
      .verifyRegistration(device.create(creation, { origin: 'x'.repeat(5000) }), expected)
      .catch((error) => error);
    expect(message.length).toBeLessThan(200);
  });
});

describe('attestation', () => {
  it('refuses a chain too large to store', async () => {
    const large = await certify(root, {
      extensions: [extension('1.2.3.4', new Uint8Array(33_000))],
    });
    await expectRejected(judge(packed(large), {}), 'x5c must be');
  });

  it('lets only an anchor issue without extensions', async () => {
    const bare = await certify(root, { name: 'CN=Bare', isBare: true });
    const leaf = await certify(bare);
    expect((await judge(packed(leaf), { trustAnchors: [bare.pem] })).trusted).toBe(true);
    expect((await judge(packed(leaf), { trustAnchors: [root.pem] })).trusted).toBe(false);
  });

  it('takes a JWT as signed by no key that cannot verify it', () =>
    expect(readJwt(signJwt(root, {})).isSignedBy(newKeyPair('EdDSA'))).toBe(false));

  it("hides the library's roots from one call until it ends, though another ends first", async () => {
    const roots = () => SettingsService.getRootCertificates({ identifier: 'apple' });
    const quick = withRoots([], async () => roots());
    const slow = withRoots([], () => quick.then(() => new Promise(setImmediate)).then(roots));
    expect([await quick, await slow, roots().length]).toEqual([[], [], 1]);
  });
});
