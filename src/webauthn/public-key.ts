import { createPublicKey, type JsonWebKey, type KeyObject } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import { ALGORITHM_IDS, ALGORITHMS } from '../crypto/algorithms.js';
import { toBase64Url } from '../crypto/base64.js';
import { pemBlocks } from '../crypto/pem.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { readCborMap, type Cbor } from './authenticator-data.js';
import { malformed } from './credential.js';

export type CoseKey = Map<string | number, Cbor>;

export const KEY_TYPE = 1;
export const ALGORITHM = 3;
const CURVE = -1;
const MAX_RSA_BITS = 16384;

/** How each kind of key is written in COSE (RFC 9053, RFC 8230) and as a JWK. */
const KINDS = {
  'P-256': { type: 2, curve: 1, jwk: { kty: 'EC', crv: 'P-256' }, parts: { x: -2, y: -3 } },
  'P-384': { type: 2, curve: 2, jwk: { kty: 'EC', crv: 'P-384' }, parts: { x: -2, y: -3 } },
  'P-521': { type: 2, curve: 3, jwk: { kty: 'EC', crv: 'P-521' }, parts: { x: -2, y: -3 } },
  Ed25519: { type: 1, curve: 6, jwk: { kty: 'OKP', crv: 'Ed25519' }, parts: { x: -2 } },
  RSA: { type: 3, curve: undefined, jwk: { kty: 'RSA' }, parts: { n: -1, e: -2 } },
};

type Kind = keyof typeof KINDS;

/** Gives a COSE key's algorithm, once sure that it is allowed and that the key can verify with it. */
export function checkPublicKey(bytes: Uint8Array, allowed: readonly number[]): number {
  const cose = readCborMap(bytes, 'The public key');
  const id = cose.get(ALGORITHM);
  if (typeof id !== 'number') throw malformed('The public key names no algorithm.');
  const algorithm = ALGORITHMS.find((known) => known.id === id);
  if (!algorithm || !allowed.includes(id)) throw unsupportedAlgorithm(id, allowed);
  const key = importKey(cose, algorithm.key);
  if (!key) throw malformed(`The public key is not a valid ${algorithm.key} key.`);
  if (algorithm.key === 'RSA' && !isSoundRsa(key)) {
    throw malformed('An RSA key needs 2048 to 16384 bits and an odd exponent from 3 to 2^32.');
  }
  return id;
}

export function unsupportedAlgorithm(id: number, allowed: readonly number[]): PasskeyError {
  return new PasskeyError(
    'unsupported_algorithm',
    `COSE algorithm ${id} is not accepted; use one of ${allowed.join(', ')}.`,
  );
}

export function kindOf(cose: CoseKey): Kind | undefined {
  return (Object.keys(KINDS) as Kind[]).find((name) => {
    const { type, curve } = KINDS[name];
    return cose.get(KEY_TYPE) === type && (!curve || cose.get(CURVE) === curve);
  });
}

/** Undefined unless it is a valid key of that kind. */
export function importKey(cose: CoseKey, name: Kind): KeyObject | undefined {
  if (kindOf(cose) !== name) return undefined;
  const kind = KINDS[name];
  const jwk: JsonWebKey = { ...kind.jwk };
  for (const [part, label] of Object.entries(kind.parts)) {
    const value = cose.get(label);
    if (!(value instanceof Uint8Array) || isTooLarge(value)) return undefined;
    jwk[part] = toBase64Url(value);
  }
  try {
    return createPublicKey({ key: jwk, format: 'jwk' });
  } catch {
    return undefined;
  }
}

/**
 * Whether a number has over 16,384 bits. Reading such a key on Node 24 leaves an error behind in OpenSSL,
 * which makes the app's next, unrelated `createPrivateKey` throw.
 */
function isTooLarge(number: Uint8Array): boolean {
  return number.subarray(0, -MAX_RSA_BITS / 8).some((byte) => byte !== 0);
}

/** Any two numbers import as an RSA key, even those with which anyone, or nobody, can sign. */
function isSoundRsa(key: KeyObject): boolean {
  const { modulusLength: bits = 0, publicExponent: exponent = 0n } = key.asymmetricKeyDetails ?? {};
  const modulus = Buffer.from(key.export({ format: 'jwk' }).n ?? '', 'base64url');
  const areOdd = exponent % 2n === 1n && (modulus.at(-1) ?? 0) % 2 === 1;
  return areOdd && bits >= 2048 && bits <= MAX_RSA_BITS && exponent >= 3n && exponent < 2n ** 32n;
}

/** Writes a key as COSE, by default under the usual algorithm for its kind. */
export function toCoseKey(key: KeyObject, algorithmId?: number): Uint8Array {
  const jwk = key.export({ format: 'jwk' });
  const algorithm = ALGORITHMS.find(
    ({ id, key: name }) => name === (jwk.crv ?? jwk.kty) && id === (algorithmId ?? id),
  );
  if (!algorithm)
    throw new PasskeyError('unsupported_algorithm', 'No accepted algorithm fits this key.');
  const kind = KINDS[algorithm.key];
  const cose = new Map<number, Cbor>([
    [KEY_TYPE, kind.type],
    [ALGORITHM, algorithm.id],
  ]);
  if (kind.curve) cose.set(CURVE, kind.curve);
  for (const [part, label] of Object.entries(kind.parts)) {
    cose.set(label, new Uint8Array(Buffer.from(String(jwk[part]), 'base64url')));
  }
  return isoCBOR.encode(cose);
}

/** Checks a key that another system stored, as COSE bytes or as PEM. */
export function readImportedKey(
  key: Uint8Array | string,
  algorithmId?: number,
): { cose: Uint8Array; algorithm: number } {
  const cose = typeof key === 'string' ? toCoseKey(readPem(key), algorithmId) : key;
  return {
    cose,
    algorithm: checkPublicKey(cose, algorithmId === undefined ? ALGORITHM_IDS : [algorithmId]),
  };
}

function readPem(pem: string): KeyObject {
  try {
    const key = createPublicKey(pemBlocks(pem)[0] ?? '');
    // Throws for a kind of key that has no JWK form, and so no COSE one.
    key.export({ format: 'jwk' });
    return key;
  } catch {
    throw malformed('The public key is not a PEM key of a kind that WebAuthn uses.');
  }
}
