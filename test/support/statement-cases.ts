import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { newKeyPair } from '../../src/core/webauthn/key-pair.js';
import { certify, packed } from './certificates.js';
import {
  aaguidExtension,
  androidKey,
  apple,
  fidoU2f,
  packedBy,
  safetyNet,
  tpm,
  tpmExtensions,
} from './statements.js';

// Correct and faulty statements of every format. The module's own tests run them, and so does the comparison
// with SimpleWebAuthn. The last value of a case, if there is one, has settings for the authenticator.

const MODEL = 'cb69481e-8ff7-4039-93ec-0a2729a154a8';
const RSA = { algorithm: 'RS256' };
const ZEROS = '00'.repeat(32);

export const root = await certify(undefined, { ca: true });
const [otherKey, rsaKey] = ['ES256', 'RS256'].map((algorithm) => newKeyPair(algorithm).privateKey);
const p384Key = createPrivateKey(
  generateKeyPairSync('ec', {
    namedCurve: 'P-384',
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
    publicKeyEncoding: { type: 'spki', format: 'pem' },
  }).privateKey,
);
const wrongSig = { fields: { sig: Uint8Array.of(0x30, 6, 2, 1, 1, 2, 1, 1) } };
const forModel = [aaguidExtension(MODEL)];
const tpmLeaf = (settings) => ({ leaf: { extensions: tpmExtensions(settings) } });
const named = (name) => ({ leaf: { name } });

/** Changes the version in the leaf from 3 to 2. */
const ofVersion2 = (attest) => async (signed) => {
  const attested = await attest(signed);
  const [leaf] = attested.statement.get('x5c');
  leaf[Buffer.from(leaf).indexOf('a003020102', 'hex') + 4] = 1;
  return attested;
};

/** Each case is `[name, attest, settings]`. */
export const CORRECT = [
  ['packed', packedBy(root)],
  [
    'packed, with the AAGUID in its certificate',
    packedBy(root, { leaf: { extensions: forModel } }),
    { aaguid: MODEL },
  ],
  [
    'packed, signed with RS256',
    packedBy(root, { leaf: { privateKey: rsaKey }, fields: { alg: -257 } }),
  ],
  [
    'packed, signed with ES384',
    packedBy(root, { leaf: { privateKey: p384Key }, fields: { alg: -35 }, hashName: 'sha384' }),
  ],
  [
    'packed, signed with SHA-256 on the curve P-384',
    packedBy(root, { leaf: { privateKey: p384Key } }),
  ],
  ['fido-u2f', fidoU2f(root)],
  ['fido-u2f, with an AAGUID', fidoU2f(root), { aaguid: MODEL }],
  ['apple', apple(root)],
  ['android-key', androidKey(root, { root })],
  ['android-key, without its root', androidKey(root)],
  [
    'android-key, with its properties in both lists',
    androidKey(root, { root, hardware: { purpose: [2, 3] }, software: { origin: 0 } }),
  ],
  ['android-safetynet', safetyNet(root)],
  ['tpm', tpm(root)],
  ['tpm, for an RSA key', tpm(root), RSA],
  ['tpm, with the RSA exponent written out', tpm(root, { area: { exponent: '00010001' } }), RSA],
  ['tpm, with a name under SHA-384', tpm(root, { area: { nameAlg: '000c', nameHash: 'sha384' } })],
  ['tpm, with a name under SHA-1', tpm(root, { area: { nameAlg: '0004', nameHash: 'sha1' } })],
  ['tpm, for a key that is tied to one scheme', tpm(root, { area: { scheme: '0018000b' } })],
  [
    'tpm, with a second key usage first',
    tpm(root, tpmLeaf({ usages: ['1.3.6.1.4.1.311.21.36', '2.23.133.8.3'] })),
  ],
  [
    'tpm, from a new manufacturer',
    tpm(root, tpmLeaf({ name: '2.23.133.2.1=id:00000001+2.23.133.2.2=A+2.23.133.2.3=B' })),
  ],
].map(([name, attest, settings]) => ({ name, attest, settings }));

/** Each case is `[name, attest, a part of the error's message, settings]`. */
export const FAULTY = [
  ['none, with a field', () => ({ statement: new Map([['alg', -7]]) }), 'must be an empty map'],
  ['none, with a list that holds something', () => ({ statement: [1] }), 'must be an empty map'],
  ['none, with empty text', () => ({ statement: '' }), 'must be an empty map'],

  ['packed, with a wrong signature', packedBy(root, wrongSig), 'signature is wrong'],
  ['packed, with no signature', packedBy(root, { fields: { sig: undefined } }), 'sig is missing'],
  ['packed, with no alg', packedBy(root, { fields: { alg: undefined } }), 'alg is unknown'],
  [
    'packed, with an alg for another kind of key',
    packedBy(root, { fields: { alg: -257 } }),
    'does not fit',
  ],
  ['packed, with an empty x5c', packedBy(root, { fields: { x5c: [] } }), 'no certificate'],
  ['packed, with a certificate of version 2', ofVersion2(packedBy(root)), 'not of version 3'],
  [
    'packed, signed by an authority',
    packedBy(root, { leaf: { ca: true, name: 'C=SE, O=A, OU=Authenticator Attestation, CN=B' } }),
    'that of an authority',
  ],
  [
    'packed, with a certificate for another model',
    packedBy(root, { leaf: { extensions: forModel } }),
    'another AAGUID',
  ],
  ['packed, with another OU', packedBy(root, named('C=SE, O=A, OU=Sales, CN=B')), 'OU is not'],
  [
    'packed, with no country',
    packedBy(root, named('O=A, OU=Authenticator Attestation, CN=B')),
    'needs a country',
  ],
  [
    'packed, with no O',
    packedBy(root, named('C=SE, OU=Authenticator Attestation, CN=B')),
    'an O and a CN',
  ],
  [
    'packed, with no CN',
    packedBy(root, named('C=SE, O=A, OU=Authenticator Attestation')),
    'an O and a CN',
  ],
  ['packed, self-signed wrongly', packed(undefined, wrongSig.fields), 'signature is wrong'],
  [
    'packed, self-signed under another algorithm',
    packed(undefined, { alg: -257 }),
    "key's algorithm",
  ],

  ['fido-u2f, with a wrong signature', fidoU2f(root, wrongSig), 'signature is wrong'],
  ['fido-u2f, with no certificate', fidoU2f(root, { fields: { x5c: undefined } }), 'exactly one'],
  [
    'fido-u2f, with a chain',
    fidoU2f(root, { fields: { x5c: [root.der, root.der] } }),
    'exactly one',
  ],
  [
    'fido-u2f, with a P-384 certificate',
    fidoU2f(root, { leaf: { privateKey: p384Key } }),
    'certificate must have a P-256',
  ],
  [
    'fido-u2f, for an Ed25519 passkey',
    fidoU2f(root),
    'passkey must have a P-256',
    { algorithm: 'EdDSA' },
  ],
  ['fido-u2f, for an RSA passkey', fidoU2f(root), 'passkey must have a P-256', RSA],

  ['apple, with another nonce', apple(root, { nonce: ZEROS }), 'nonce'],
  ['apple, with no nonce', apple(root, { leaf: { extensions: [] } }), 'nonce'],
  [
    'apple, for another key',
    apple(root, { leaf: { privateKey: otherKey } }),
    "not for the passkey's key",
  ],
  [
    'apple, for another kind of key',
    apple(root, { leaf: { privateKey: rsaKey } }),
    "not for the passkey's key",
  ],
  ['apple, with no certificate', apple(root, { fields: { x5c: undefined } }), 'no certificate'],

  [
    'android-key, with a wrong signature',
    androidKey(root, { root, ...wrongSig }),
    'signature is wrong',
  ],
  [
    'android-key, for another key',
    androidKey(root, { root, leaf: { privateKey: otherKey } }),
    "not for the passkey's key",
  ],
  [
    'android-key, with another challenge',
    androidKey(root, { root, challenge: Buffer.alloc(32) }),
    'challenge',
  ],
  [
    'android-key, for every app by its hardware',
    androidKey(root, { root, hardware: { origin: 0, purpose: [2], allApplications: null } }),
    'every app',
  ],
  [
    'android-key, for every app by its software',
    androidKey(root, { root, software: { allApplications: null } }),
    'every app',
  ],
  [
    'android-key, for an imported key',
    androidKey(root, { root, hardware: { origin: 2, purpose: [2] } }),
    'not generated on the device',
  ],
  [
    'android-key, for a key that one list calls imported',
    androidKey(root, { root, software: { origin: 2 } }),
    'not generated on the device',
  ],
  [
    'android-key, for a key that cannot sign',
    androidKey(root, { root, hardware: { origin: 0, purpose: [1] } }),
    'for signing',
  ],
  [
    'android-key, with no description',
    androidKey(root, { root, rewrite: () => undefined }),
    'no readable description',
  ],
  [
    'android-key, with half a description',
    androidKey(root, { root, rewrite: (der) => der.subarray(0, 40) }),
    'no readable description',
  ],

  [
    'android-safetynet, with another nonce',
    safetyNet(root, { claims: { nonce: 'AAAA' } }),
    'nonce',
  ],
  [
    'android-safetynet, with no version',
    safetyNet(root, { fields: { ver: undefined } }),
    'ver is missing',
  ],
  [
    'android-safetynet, from another signer',
    safetyNet(root, named('CN=acme.example')),
    'not attest.android.com',
  ],
  [
    'android-safetynet, from a modified device',
    safetyNet(root, { claims: { ctsProfileMatch: false } }),
    'integrity',
  ],
  [
    'android-safetynet, from long ago',
    safetyNet(root, { claims: { timestampMs: Date.now() - 61_000 } }),
    'last minute',
  ],
  [
    'android-safetynet, from tomorrow',
    safetyNet(root, { claims: { timestampMs: Date.now() + 86_400_000 } }),
    'last minute',
  ],
  [
    'android-safetynet, with no time',
    safetyNet(root, { claims: { timestampMs: undefined } }),
    'last minute',
  ],
  [
    'android-safetynet, with a wrong signature',
    safetyNet(root, { rewrite: (jwt) => jwt.replace(/[^.]+$/, 'MAYCAQECAQE') }),
    'signature is wrong',
  ],

  ['tpm, with a wrong signature', tpm(root, wrongSig), 'signature is wrong'],
  ['tpm, of version 1.2', tpm(root, { fields: { ver: '1.2' } }), 'not 2.0'],
  ['tpm, with no certificate', tpm(root, { fields: { x5c: undefined } }), 'no certificate'],
  ['tpm, with no pubArea', tpm(root, { fields: { pubArea: undefined } }), 'pubArea is missing'],
  ['tpm, for another key', tpm(root, { key: otherKey }), "does not hold the passkey's key"],
  ['tpm, for another RSA key', tpm(root, { key: rsaKey }), "does not hold the passkey's key", RSA],
  ['tpm, for another kind of key', tpm(root, { key: rsaKey }), "does not hold the passkey's key"],
  [
    'tpm, for another exponent',
    tpm(root, { area: { exponent: '00000003' } }),
    "does not hold the passkey's key",
    RSA,
  ],
  [
    'tpm, for another curve',
    tpm(root, { area: { curve: '0004' } }),
    "does not hold the passkey's key",
  ],
  ['tpm, for an unknown curve', tpm(root, { area: { curve: '0010' } }), 'unknown curve'],
  ['tpm, for an unknown kind of key', tpm(root, { area: { type: '0008' } }), 'unknown kind of key'],
  [
    'tpm, with an unknown hash function',
    tpm(root, { area: { nameAlg: '0012' } }),
    'unknown hash function',
  ],
  [
    'tpm, with data that the TPM did not write',
    tpm(root, { info: { magic: '00000000' } }),
    "not a TPM's statement",
  ],
  [
    'tpm, with a statement of another type',
    tpm(root, { info: { type: '8018' } }),
    "not a TPM's statement",
  ],
  [
    'tpm, for another registration',
    tpm(root, { info: { extraData: ZEROS } }),
    'not for this registration',
  ],
  [
    'tpm, with the name of another key',
    tpm(root, { info: { name: `000b${ZEROS}` } }),
    'not for the key in pubArea',
  ],
  ['tpm, with half a certInfo', tpm(root, { info: { length: 50 } }), 'certInfo is cut short'],
  ['tpm, with a certificate of version 2', ofVersion2(tpm(root)), 'not of version 3'],
  ['tpm, signed by an authority', tpm(root, { leaf: { ca: true } }), 'that of an authority'],
  [
    'tpm, with a certificate for another model',
    tpm(root, { leaf: { extensions: [...tpmExtensions(), ...forModel] } }),
    'another AAGUID',
  ],
  ['tpm, with a subject', tpm(root, named('CN=Chip')), 'subject is not empty'],
  [
    'tpm, with no model in its name',
    tpm(root, tpmLeaf({ name: '2.23.133.2.1=id:49465800, 2.23.133.2.3=id:1' })),
    'does not name',
  ],
  [
    'tpm, with no name',
    tpm(root, { leaf: { extensions: tpmExtensions().slice(1) } }),
    'does not name',
  ],
  [
    'tpm, with another key usage',
    tpm(root, tpmLeaf({ usages: ['2.23.133.8.1'] })),
    'attestation key',
  ],
].map(([name, attest, reason, settings]) => ({ name, attest, reason, settings }));
