import { constants, verify, type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import { readLenientEcdsaSignature } from './lenient-ecdsa.js';
import { readVerificationKey, type VerificationKey } from './verification-key.js';

/** For the algorithms PS256, PS384 and PS512, the salt is as long as the hash (RFC 8230, section 2). */
const RSA_PSS_OPTIONS = {
  padding: constants.RSA_PKCS1_PSS_PADDING,
  saltLength: constants.RSA_PSS_SALTLEN_DIGEST,
};

const verifyInThreadPool = promisify(verify);

/**
 * Whether `signature` is a valid signature of `data`. `publicKey` is in COSE, WebAuthn's format for keys. The
 * check runs in Node's thread pool, so the app can serve other requests meanwhile.
 *
 * A signature that cannot be parsed returns `false`, like any other wrong signature. A separate error would
 * tell an attacker which kind of key is stored.
 */
export async function isSignedBy(
  publicKey: Uint8Array,
  data: Uint8Array,
  signature: Uint8Array,
): Promise<boolean> {
  const key = readVerificationKey(publicKey);
  const isValid = await verifyInThreadPool(key.hash, data, withPadding(key), signature);
  return isValid || isLenientlySignedBy(key, data, signature);
}

/** Does the same as `isSignedBy` without leaving this thread, for a key that has already been read. */
export function isSignedWithKey(
  key: VerificationKey,
  data: Uint8Array,
  signature: Uint8Array,
): boolean {
  const isValid = verify(key.hash, data, withPadding(key), signature);
  return isValid || isLenientlySignedBy(key, data, signature);
}

function withPadding({ key, usesPss }: VerificationKey) {
  return { key, ...(usesPss && RSA_PSS_OPTIONS) };
}

/**
 * OpenSSL accepts an ECDSA signature only in the strict DER encoding, but some real authenticators do not
 * follow that encoding exactly. This function reads the signature's two numbers itself, and has OpenSSL
 * verify those.
 */
function isLenientlySignedBy(
  { key, hash }: VerificationKey,
  data: Uint8Array,
  signature: Uint8Array,
): boolean {
  if (key.asymmetricKeyType !== 'ec') return false;
  const numbers = readLenientEcdsaSignature(signature, bytesPerNumber(key));
  return !!numbers && verify(hash, data, { key, dsaEncoding: 'ieee-p1363' }, numbers);
}

function bytesPerNumber(key: KeyObject): number {
  return Buffer.byteLength(key.export({ format: 'jwk' }).x ?? '', 'base64url');
}
