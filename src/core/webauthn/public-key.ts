import { createPublicKey, type JsonWebKey, type KeyObject } from 'node:crypto';
import { isoCBOR } from '@simplewebauthn/server/helpers';
import { ALGORITHMS, isMissingFromNode, NODE_LACKS_ML_DSA } from '../crypto/algorithms.js';
import { toBase64Url } from '../crypto/base64.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { readCborMap, type Cbor } from './authenticator-data.js';
import { malformed } from './credential.js';

/**
 * A public key in COSE, the format in which authenticators send keys. It is a map, encoded in the binary
 * format CBOR, whose fields have numbers ("labels") instead of names.
 */
export type CoseKey = Map<string | number, Cbor>;

const KEY_TYPE_LABEL = 1;
export const ALGORITHM_LABEL = 3;
const CURVE_LABEL = -1;
const ML_DSA_KEY_TYPE = 7;
const MAX_RSA_BITS = 16384;

/** An ML-DSA key has no curve. Only its algorithm tells which of the three sizes it has. */
function mlDsaKind(alg: string) {
  return { type: ML_DSA_KEY_TYPE, curve: undefined, jwk: { kty: 'AKP', alg }, parts: { pub: -1 } };
}

/**
 * How each kind of key is written in COSE (RFC 9053, RFC 8230), and as a JWK (JSON Web Key), which Node can
 * import. `parts` maps the name of each JWK field to its COSE label.
 */
const KEY_KINDS = {
  'P-256': { type: 2, curve: 1, jwk: { kty: 'EC', crv: 'P-256' }, parts: { x: -2, y: -3 } },
  'P-384': { type: 2, curve: 2, jwk: { kty: 'EC', crv: 'P-384' }, parts: { x: -2, y: -3 } },
  'P-521': { type: 2, curve: 3, jwk: { kty: 'EC', crv: 'P-521' }, parts: { x: -2, y: -3 } },
  Ed25519: { type: 1, curve: 6, jwk: { kty: 'OKP', crv: 'Ed25519' }, parts: { x: -2 } },
  Ed448: { type: 1, curve: 7, jwk: { kty: 'OKP', crv: 'Ed448' }, parts: { x: -2 } },
  RSA: { type: 3, curve: undefined, jwk: { kty: 'RSA' }, parts: { n: -1, e: -2 } },
  'ML-DSA-44': mlDsaKind('ML-DSA-44'),
  'ML-DSA-65': mlDsaKind('ML-DSA-65'),
  'ML-DSA-87': mlDsaKind('ML-DSA-87'),
};

type KeyKind = keyof typeof KEY_KINDS;

/**
 * Checks that a COSE key names one of the allowed algorithms, and is a valid key for that algorithm. Returns
 * the algorithm's COSE number.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 20)
 */
export function checkPublicKey(bytes: Uint8Array, allowed: readonly number[]): number {
  const cose = readCborMap(bytes, 'The public key');
  const id = cose.get(ALGORITHM_LABEL);
  if (typeof id !== 'number') throw malformed('The public key names no algorithm.');
  const algorithm = ALGORITHMS.find((known) => known.id === id);
  if (!algorithm || !allowed.includes(id) || isMissingFromNode(id))
    throw unsupportedAlgorithm(id, allowed);
  const key = importKey(cose, algorithm.key);
  if (!key) throw malformed(`The public key is not a valid ${algorithm.key} key.`);
  if (algorithm.key === 'RSA' && !isSafeRsaKey(key)) {
    throw malformed('An RSA key needs 2048 to 16384 bits and an odd exponent from 3 to 2^32.');
  }
  return id;
}

export function unsupportedAlgorithm(id: number, allowed: readonly number[]): PasskeyError {
  const usable = allowed.filter((other) => !isMissingFromNode(other));
  const advice =
    usable.length > 0 ? `use one of ${usable.join(', ')}` : 'none that is allowed works here';
  const reason = isMissingFromNode(id) ? NODE_LACKS_ML_DSA : advice;
  return new PasskeyError(
    'unsupported_algorithm',
    `COSE algorithm ${id} is not accepted; ${reason}.`,
  );
}

export function keyKindOf(cose: CoseKey): KeyKind | undefined {
  const named = ALGORITHMS.find(({ id }) => id === cose.get(ALGORITHM_LABEL))?.key;
  return (Object.keys(KEY_KINDS) as KeyKind[]).find((name) => {
    const { type, curve } = KEY_KINDS[name];
    if (cose.get(KEY_TYPE_LABEL) !== type) return false;
    return type === ML_DSA_KEY_TYPE ? name === named : !curve || cose.get(CURVE_LABEL) === curve;
  });
}

/** Converts a COSE key to a Node key. Returns `undefined` if it is not a valid key of the given kind. */
export function importKey(cose: CoseKey, kindName: KeyKind): KeyObject | undefined {
  if (keyKindOf(cose) !== kindName) return undefined;
  const kind = KEY_KINDS[kindName];
  const jwk: JsonWebKey = { ...kind.jwk };
  for (const [part, label] of Object.entries(kind.parts)) {
    const value = cose.get(label);
    if (!(value instanceof Uint8Array)) return undefined;
    if (kind.type !== ML_DSA_KEY_TYPE && isTooLarge(value)) return undefined;
    jwk[part] = toBase64Url(value);
  }
  try {
    return createPublicKey({ key: jwk, format: 'jwk' });
  } catch {
    return undefined;
  }
}

/**
 * Whether a number in a key has more than 16,384 bits. Such a key must not reach Node. On Node 24, reading it
 * leaves an error behind in OpenSSL, and the app's next, unrelated call of `createPrivateKey` then throws.
 */
function isTooLarge(number: Uint8Array): boolean {
  return number.subarray(0, -MAX_RSA_BITS / 8).some((byte) => byte !== 0);
}

/**
 * Node imports any two numbers as an RSA key. With some of them anyone can forge a signature, and with others
 * no signature can ever verify. This function rules out the sizes and values that are known to be bad.
 */
function isSafeRsaKey(key: KeyObject): boolean {
  const { modulusLength: bits = 0, publicExponent: exponent = 0n } = key.asymmetricKeyDetails ?? {};
  const modulus = Buffer.from(key.export({ format: 'jwk' }).n ?? '', 'base64url');
  const areOdd = exponent % 2n === 1n && (modulus.at(-1) ?? 0) % 2 === 1;
  return areOdd && bits >= 2048 && bits <= MAX_RSA_BITS && exponent >= 3n && exponent < 2n ** 32n;
}

/**
 * Encodes a key in COSE. Without `algorithmId`, it takes the first entry of `ALGORITHMS` that fits the key.
 */
export function toCoseKey(key: KeyObject, algorithmId?: number): Uint8Array {
  const jwk = toJwk(key);
  const kindName = jwk.crv ?? jwk.alg ?? jwk.kty;
  const algorithm = ALGORITHMS.find(
    ({ id, key: name }) => name === kindName && id === (algorithmId ?? id),
  );
  if (!algorithm)
    throw new PasskeyError('unsupported_algorithm', 'No accepted algorithm fits this key.');
  const kind = KEY_KINDS[algorithm.key];
  const cose = new Map<number, Cbor>([
    [KEY_TYPE_LABEL, kind.type],
    [ALGORITHM_LABEL, algorithm.id],
  ]);
  if (kind.curve) cose.set(CURVE_LABEL, kind.curve);
  for (const [part, label] of Object.entries(kind.parts)) {
    cose.set(label, new Uint8Array(Buffer.from(String(jwk[part]), 'base64url')));
  }
  return isoCBOR.encode(cose);
}

/** Node cannot export some kinds of key, such as DSA. They get an empty JWK, which fits no algorithm. */
function toJwk(key: KeyObject): JsonWebKey {
  try {
    return key.export({ format: 'jwk' });
  } catch {
    return {};
  }
}
