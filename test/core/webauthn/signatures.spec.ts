import { constants, generateKeyPairSync, sign } from 'node:crypto';
import { isoCBOR, verifySignature } from '@simplewebauthn/server/helpers';
import fc from 'fast-check';
import { AVAILABLE_ALGORITHM_IDS } from '../../../src/core/crypto/algorithms.js';
import { newKeyPair } from '../../../src/core/webauthn/key-pair.js';
import { toCoseKey } from '../../../src/core/webauthn/public-key.js';
import { isSignedBy } from '../../../src/core/webauthn/signature.js';
import { damage, holds } from '../../support/arbitraries.js';
import { HAS_ML_DSA, ML_DSA } from '../../support/ml-dsa.js';

// 0.1.0 checked signatures with SimpleWebAuthn, so the library's verdict is the reference here.

const ec = (namedCurve) => generateKeyPairSync('ec', { namedCurve });
const rsa = generateKeyPairSync('rsa', { modulusLength: 2048 });
const pss = (saltLength) => ({ padding: constants.RSA_PKCS1_PSS_PADDING, saltLength });

const SIGNERS = [
  { name: 'ES256', id: -7, hash: 'sha256', keys: ec('P-256'), size: 32 },
  { name: 'ES384', id: -35, hash: 'sha384', keys: ec('P-384'), size: 48 },
  { name: 'ES512', id: -36, hash: 'sha512', keys: ec('P-521'), size: 66 },
  { name: 'EdDSA', id: -8, hash: null, keys: generateKeyPairSync('ed25519') },
  { name: 'RS1', id: -65535, hash: 'sha1', keys: rsa },
  { name: 'RS256', id: -257, hash: 'sha256', keys: rsa },
  { name: 'RS384', id: -258, hash: 'sha384', keys: rsa },
  { name: 'RS512', id: -259, hash: 'sha512', keys: rsa },
  { name: 'PS256', id: -37, hash: 'sha256', keys: rsa, options: pss(32) },
  { name: 'PS384', id: -38, hash: 'sha384', keys: rsa, options: pss(48) },
  { name: 'PS512', id: -39, hash: 'sha512', keys: rsa, options: pss(64) },
].map((signer) => ({
  ...signer,
  publicKey: toCoseKey(signer.keys.publicKey, signer.id),
  sign: (data, options?, hash = signer.hash) =>
    sign(hash, data, { key: signer.keys.privateKey, ...signer.options, ...options }),
}));
const [ES256] = SIGNERS;
/** The library cannot verify Ed448, so the public test vectors are the reference for these. */
const NEWER_SIGNERS = [{ name: 'Ed448', id: -53 }, ...(HAS_ML_DSA ? ML_DSA : [])];
const anyData = fc.uint8Array({ minLength: 1 });

function libraryAccepts(publicKey, data, signature) {
  const [credentialPublicKey, ...rest] = [publicKey, data, signature].map((b) => new Uint8Array(b));
  return Promise.resolve()
    .then(() => verifySignature({ credentialPublicKey, data: rest[0], signature: rest[1] }))
    .catch(() => false);
}

/** A key that cannot be read throws, here as in the library. */
async function isAccepted(...given) {
  try {
    return await isSignedBy(...given);
  } catch {
    return false;
  }
}

/** The COSE key with one of its values changed. */
function changed(publicKey, label, change) {
  const cose = isoCBOR.decodeFirst(publicKey);
  return isoCBOR.encode(cose.set(label, change(cose.get(label))));
}

/** One ASN.1 element, with its length in any of the forms that BER has. */
function element(tag, content, form = 'shortest') {
  const { length } = content;
  const [head, tail = []] = {
    shortest: [length < 128 ? [length] : [0x81, length]],
    long: [[0x81, length]],
    longer: [[0x82, 0, length]],
    indefinite: [[0x80], [0, 0]],
    'one too small': [[0x81, length - 1]],
  }[form];
  return Buffer.from([tag, ...head, ...content, ...tail]);
}

const withoutZeros = (number) => number.subarray(number.findIndex((byte) => byte !== 0));

/** Ways to write a number that has the curve's size. */
const INTEGERS = {
  der: (number) => [...(withoutZeros(number)[0] >= 128 ? [0] : []), ...withoutZeros(number)],
  'no sign byte': (number) => [...withoutZeros(number)],
  'fixed size': (number) => [...number],
  'always a zero': (number) => [0, ...number],
};

function writeEcdsa(
  { sign, size },
  data,
  { r = 'der', s = 'der', inner, outer, tag = 0x30, inside = [], after = [] },
) {
  const raw = sign(data, { dsaEncoding: 'ieee-p1363' });
  const content = [
    ...element(2, INTEGERS[r](raw.subarray(0, size)), inner),
    ...element(2, INTEGERS[s](raw.subarray(size)), inner),
    ...inside,
  ];
  return Buffer.from([...element(tag, content, outer), ...after]);
}

it('has a signer here for every algorithm', () =>
  expect([...SIGNERS, ...NEWER_SIGNERS].map(({ id }) => id).sort()).toEqual(
    [...AVAILABLE_ALGORITHM_IDS].sort(),
  ));

describe.each(NEWER_SIGNERS)('a signature by $name', ({ name }) => {
  const keys = newKeyPair(name);
  const publicKey = toCoseKey(keys.publicKey);

  it('passes only for its own data, and only if it is not damaged', () =>
    holds(50, anyData, damage, async (data, change) => {
      const signature = sign(null, data, keys.privateKey);
      expect([
        await isSignedBy(publicKey, data, signature),
        await isSignedBy(publicKey, change(data), signature),
        await isSignedBy(publicKey, data, change(signature)),
      ]).toEqual([true, false, false]);
      expect(newKeyPair().privateKey.type).toBe('private');
    }));
});

describe.each(SIGNERS)('a signature by $name', (signer) => {
  const { publicKey } = signer;

  it('passes here and in the library, and only for its own data', () =>
    holds(20, anyData, damage, async (data, change) => {
      const signature = signer.sign(data);
      expect([
        await isSignedBy(publicKey, data, signature),
        await libraryAccepts(publicKey, data, signature),
        await isSignedBy(publicKey, change(data), signature),
      ]).toEqual([true, true, false]);
    }));

  it("gets the library's verdict when it is damaged", () =>
    holds(100, anyData, damage, async (data, change) => {
      const signature = change(signer.sign(data));
      expect(await isSignedBy(publicKey, data, signature)).toBe(
        await libraryAccepts(publicKey, data, signature),
      );
    }));

  it('is wrong, and no error, when it is any other bytes', () =>
    holds(50, fc.uint8Array({ maxLength: 300, size: 'max' }), async (signature) =>
      expect(await isSignedBy(publicKey, Buffer.from('data'), signature)).toBe(false),
    ));

  it("gets the library's verdict under a key that names any other algorithm", async () => {
    const data = Buffer.from('data');
    const hashes = signer.hash ? ['sha1', 'sha256', 'sha384', 'sha512'] : [null];
    for (const { id } of SIGNERS) {
      const key = changed(publicKey, 3, () => id);
      for (const hash of hashes) {
        const signature = signer.sign(data, {}, hash);
        const verdict = await isAccepted(key, data, signature);
        expect([id, hash, verdict]).toEqual([id, hash, await libraryAccepts(key, data, signature)]);
      }
    }
  });

  it.each([
    ['a leading zero', (number) => Uint8Array.of(0, ...number)],
    ['no leading zeros', withoutZeros],
    ['the form of a list', (number) => [...number]],
  ])("gets the library's verdict under a key whose number has %s", async (_, change) => {
    const [key, data] = [changed(publicKey, -2, change), Buffer.from('data')];
    const signature = signer.sign(data);
    const verdict = await isAccepted(key, data, signature);
    expect(verdict).toBe(await libraryAccepts(key, data, signature));
  });
});

describe.each(SIGNERS.filter(({ size }) => size))('a sloppy signature by $name', (signer) => {
  const { publicKey } = signer;
  const integer = fc.constantFrom(...Object.keys(INTEGERS));
  const encoding = fc.record({
    r: integer,
    s: integer,
    inner: fc.constantFrom('shortest', 'long', 'longer'),
    outer: fc.constantFrom('shortest', 'long', 'longer', 'indefinite', 'one too small'),
    tag: fc.constantFrom(0x30, 0x30, 0xa0),
    inside: fc.constantFrom([], [5, 0]),
    after: fc.uint8Array({ maxLength: 4 }),
  });

  it('passes in every encoding that the library forgives, and only for its own data', async () => {
    let forgiven = 0;
    await holds(150, anyData, encoding, async (data, how) => {
      const signature = writeEcdsa(signer, data, how);
      const hasNeedlessZero = [how.r, how.s].includes('always a zero');
      const isForgiven = await libraryAccepts(publicKey, data, signature);
      forgiven += Number(isForgiven);
      if (isForgiven || !hasNeedlessZero)
        expect(await isSignedBy(publicKey, data, signature)).toBe(isForgiven);
      expect(await isSignedBy(publicKey, Uint8Array.of(...data, 0), signature)).toBe(false);
    });
    expect(forgiven).toBeGreaterThan(50);
  });

  it.each(['r', 's'])('passes with a needless zero before %s', (part) =>
    holds(30, anyData, async (data) => {
      const signature = writeEcdsa(signer, data, { [part]: 'always a zero' });
      expect(await isSignedBy(publicKey, data, signature)).toBe(true);
    }),
  );
});

describe('an ECDSA signature', () => {
  const data = Buffer.from('data');
  const raw = ES256.sign(data, { dsaEncoding: 'ieee-p1363' });
  const [r, s] = [raw.subarray(0, 32), raw.subarray(32)];
  const sequence = (...parts) => element(0x30, Buffer.concat(parts));

  it.each([-53, -48])(
    'is not accepted under a key that names %i, which has no hash function',
    async (id) =>
      expect(
        await isAccepted(
          changed(ES256.publicKey, 3, () => id),
          data,
          ES256.sign(data),
        ),
      ).toBe(false),
  );

  it.each([
    ['has no ASN.1 around it', raw],
    ['has r = s = 0', sequence(element(2, [0]), element(2, [0]))],
    ['has empty numbers', sequence(element(2, []), element(2, []))],
    ['has a number that is too large', sequence(element(2, [1, ...r]), element(2, s))],
    ['has the tag of a set', element(0x31, [...element(2, r), ...element(2, s)])],
    ['has a primitive tag', element(0x10, [...element(2, r), ...element(2, s)])],
    ['has enumerations for numbers', sequence(element(10, r), element(10, s))],
    ['has only r', sequence(element(2, r))],
    ['has its numbers as strings', sequence(element(4, r), element(4, s))],
    ['is nested too deep', Buffer.alloc(8000, Buffer.from([0x30, 0x80]))],
  ])('is wrong if it %s', async (_, signature) =>
    expect(await isSignedBy(ES256.publicKey, data, signature)).toBe(false),
  );
});

describe('an RSA signature', () => {
  it("gets the library's verdict with any length of salt", async () => {
    const [signer, data] = [SIGNERS.find(({ name }) => name === 'PS256'), Buffer.from('data')];
    for (const saltLength of [0, 20, 32, 222]) {
      const given = [signer.publicKey, data, signer.sign(data, { saltLength })];
      expect([await isSignedBy(...given), await libraryAccepts(...given)]).toEqual(
        Array(2).fill(saltLength === 32),
      );
    }
  });

  it.each(['RS256', 'PS256'])(
    "by %s gets the library's verdict without its leading zero",
    async (name) => {
      const signer = SIGNERS.find((candidate) => candidate.name === name);
      for (let number = 0; ; number++) {
        const data = Buffer.from(String(number));
        const signature = signer.sign(data);
        if (signature[0] !== 0) continue;
        const given = [signer.publicKey, data, signature.subarray(1)];
        return expect(await isSignedBy(...given)).toBe(await libraryAccepts(...given));
      }
    },
  );
});
