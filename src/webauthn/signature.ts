import { constants, verify, type KeyObject } from 'node:crypto';
import { readLenientEcdsaSignature } from './lenient-ecdsa.js';
import { readVerificationKey, type VerificationKey } from './verification-key.js';

/** RFC 8230, section 2: the salt is as long as the hash. */
const PSS = {
  padding: constants.RSA_PKCS1_PSS_PADDING,
  saltLength: constants.RSA_PSS_SALTLEN_DIGEST,
};

/**
 * Whether the owner of the COSE key signed the data. A signature that cannot be read is simply wrong,
 * since a different answer would tell a stranger the kind of key.
 */
export function isSignedBy(
  publicKey: Uint8Array,
  data: Uint8Array,
  signature: Uint8Array,
): boolean {
  const stored = readVerificationKey(publicKey);
  const { key, hash, usesPss } = stored;
  if (verify(hash, data, { key, ...(usesPss && PSS) }, signature)) return true;
  return key.asymmetricKeyType === 'ec' && isLenientlySignedBy(stored, data, signature);
}

/** OpenSSL takes only strict DER, which some real authenticators do not write. */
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
