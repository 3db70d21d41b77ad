import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import { readImportedKey } from '../../../src/core/webauthn/imported-key.js';
import { newKeyPair } from '../../../src/core/webauthn/key-pair.js';
import { checkPublicKey, toCoseKey } from '../../../src/core/webauthn/public-key.js';
import { describeWhereMlDsa, ML_DSA } from '../../support/ml-dsa.js';

const malformed = expect.objectContaining({ code: 'malformed_credential' });
const cbor = (entries) => isoCBOR.encode(new Map(entries));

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
    ['an algorithm that is not a number', ec([3, 'ES256'])],
    ['another key type', ec([1, 1])],
    ['a coordinate that is not a byte string', ec([-2, 5])],
  ])('is refused with %s', (_, key) =>
    expect(() => checkPublicKey(key, [-7, -257])).toThrow(malformed),
  );

  it.each([
    ['modulus', rsa(2049, [1, 0, 1])],
    ['exponent', rsa(256, Array(2049).fill(255))],
  ])(
    'with an oversized %s is refused, and the next use of a key in the process still works',
    (_, key) => {
      expect(() => checkPublicKey(key, [-257])).toThrow(malformed);
      expect(newKeyPair().privateKey.type).toBe('private');
    },
  );

  it('is accepted with the smallest and the largest modulus and exponent', () =>
    expect(
      [rsa(256, [3]), rsa(2048, [255, 255, 255, 255])].map((key) => checkPublicKey(key, [-257])),
    ).toEqual([-257, -257]));

  it('is accepted with a zero in front of the largest modulus, as some encoders write it', () => {
    const modulus = new Uint8Array(2049).fill(255, 1);
    const key = cbor([...isoCBOR.decodeFirst(rsa(256, [1, 0, 1])), [-1, modulus]]);
    expect(checkPublicKey(key, [-257])).toBe(-257);
  });

  it('is imported only under the algorithm that was named', () => {
    expect(readImportedKey(ec(), -7).algorithm).toBe(-7);
    expect(() => readImportedKey(ec(), -8)).toThrow(
      expect.objectContaining({ code: 'unsupported_algorithm' }),
    );
  });

  it.each([
    ['Ed448', -8],
    ['EdDSA', -53],
  ])('of %s is refused under the algorithm %i, which has the other curve', (name, id) => {
    const key = cbor([...isoCBOR.decodeFirst(toCoseKey(newKeyPair(name).publicKey)), [3, id]]);
    expect(() => checkPublicKey(key, [-8, -53])).toThrow(malformed);
  });

  it.each([
    ['x448', {}],
    ['dsa', { modulusLength: 1024 }],
  ])('of the kind %s has no COSE form', (kind, options) =>
    expect(() => toCoseKey(generateKeyPairSync(kind, options).publicKey)).toThrow(
      expect.objectContaining({ code: 'unsupported_algorithm' }),
    ),
  );
});

describeWhereMlDsa('exists', 'an ML-DSA key', () => {
  const pem = newKeyPair().privateKey.export({ type: 'pkcs8', format: 'pem' });
  const keyOf = (id, length, type = 7) =>
    cbor([
      [1, type],
      [3, id],
      [-1, new Uint8Array(length).fill(1)],
    ]);

  it.each(ML_DSA)('of $name must have its own size and key type', ({ id, keyBytes }) => {
    expect(checkPublicKey(keyOf(id, keyBytes), [id])).toBe(id);
    expect(() => checkPublicKey(keyOf(id, keyBytes, 1), [id])).toThrow(malformed);
    const lengths = [0, 32, keyBytes - 1, keyBytes + 1, 1312, 1952, 2592, 40_000];
    for (const length of lengths.filter((other) => other !== keyBytes)) {
      expect(() => checkPublicKey(keyOf(id, length), [id])).toThrow(malformed);
      // This throws if the refusal has left an error behind in OpenSSL.
      expect(createPrivateKey(pem).type).toBe('private');
    }
  });
});
