import { isoCBOR } from '@simplewebauthn/server/helpers';
import { newKeyPair } from '../../src/webauthn/key-pair.js';
import { checkPublicKey, readImportedKey, toCoseKey } from '../../src/webauthn/public-key.js';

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

  it('is imported only under the algorithm that was named', () => {
    expect(readImportedKey(ec(), -7).algorithm).toBe(-7);
    expect(() => readImportedKey(ec(), -8)).toThrow(
      expect.objectContaining({ code: 'unsupported_algorithm' }),
    );
  });
});
