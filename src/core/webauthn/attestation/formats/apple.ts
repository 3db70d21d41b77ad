import { hash } from 'node:crypto';
import type { AttestationObject } from '../../authenticator-data.js';
import type { Certificate } from '../certificate.js';
import { attestationRejected, readCertificateChain } from '../statement.js';
import type { AttestedPasskey, VerifiedStatement } from './format.types.js';
import { attestedData, checkLeafHoldsPasskey, requireLeaf } from './leaf-checks.js';

const NONCE_EXTENSION = '1.2.840.113635.100.8.2';
/** How DER starts `SEQUENCE { [1] OCTET STRING }` when the string has 32 bytes, in hex. */
const DER_PREFIX_OF_NONCE = '3024a1220420';

/**
 * Verifies an `apple` statement. It has no signature of its own. Instead, Apple issues a certificate for the
 * passkey's key, and writes a hash of the registration into it.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-apple-anonymous-attestation
 */
export function verifyApple(
  object: AttestationObject,
  passkey: AttestedPasskey,
): VerifiedStatement {
  const chain = readCertificateChain(object);
  const leaf = requireLeaf(chain);
  if (!hasAppleNonceFor(leaf, attestedData(object, passkey)))
    throw attestationRejected("its certificate's nonce is not for this registration");
  checkLeafHoldsPasskey(leaf, passkey);
  return { type: 'anonca', chain };
}

/** Whether Apple wrote the hash of `data`, which it calls the nonce, into this certificate. */
export function hasAppleNonceFor(leaf: Certificate, data: Buffer): boolean {
  const nonce = DER_PREFIX_OF_NONCE + hash('sha256', data, 'hex');
  return leaf.extension(NONCE_EXTENSION)?.toString('hex') === nonce;
}
