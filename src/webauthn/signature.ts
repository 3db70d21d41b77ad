import { constants, verify, type KeyObject } from 'node:crypto';
import { readLenientEcdsaSignature } from './lenient-ecdsa.js';
import { readVerificationKey, type VerificationKey } from './verification-key.js';

/** For the algorithms PS256, PS384 and PS512, the salt is as long as the hash (RFC 8230, section 2). */
const RSA_PSS_OPTIONS = {
  padding: constants.RSA_PKCS1_PSS_PADDING,
  saltLength: constants.RSA_PSS_SALTLEN_DIGEST,
};

/**
 * Whether `signature` is a valid signature of `data`. `publicKey` is in COSE, WebAuthn's format for keys.
 *
 * A signature that cannot be parsed returns `false`, like any other wrong signature. A separate error would
 * tell an attacker which kind of key is stored.
 */
export function isSignedBy(
  publicKey: Uint8Array,
  data: Uint8Array,
  signature: Uint8Array,
): boolean {
  return isSignedWithKey(readVerificationKey(publicKey), data, signature);
}

/** Does the same as `isSignedBy`, for a key that has already been read. */
export function isSignedWithKey(
  verificationKey: VerificationKey,
  data: Uint8Array,
  signature: Uint8Array,
): boolean {
  const { key, hash, usesPss } = verificationKey;
  if (verify(hash, data, { key, ...(usesPss && RSA_PSS_OPTIONS) }, signature)) return true;
  return key.asymmetricKeyType === 'ec' && isLenientlySignedBy(verificationKey, data, signature);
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
  const numbers = readLenientEcdsaSignature(signature, bytesPerNumber(key));
  return !!numbers && verify(hash, data, { key, dsaEncoding: 'ieee-p1363' }, numbers);
}

function bytesPerNumber(key: KeyObject): number {
  return Buffer.byteLength(key.export({ format: 'jwk' }).x ?? '', 'base64url');
}
