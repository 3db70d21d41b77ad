import { X509Certificate } from 'node:crypto';
import { KeyDescription } from '@peculiar/asn1-android';
import { AsnConvert } from '@peculiar/asn1-schema';
import { verifySignature } from '@simplewebauthn/server/helpers';
import { libraryFailure } from '../library-failure.js';
import { Certificate } from './certificate.js';
import { VENDOR_ROOTS } from './simplewebauthn-roots.js';

// A certificate parser throws when a client sends bad input. It also throws when it is broken itself, for
// example because `node_modules` holds two copies of one of its packages. So before the module refuses an
// attestation for such an error, these functions give the parsers input that is known to be good. If that
// fails too, the fault is the server's, and the client gets a 500 instead of a refusal.

/** A well-formed ECDSA signature (r = 1 and s = 1, in DER). A parser can read it, but it never verifies. */
const READABLE_SIGNATURE = Uint8Array.of(0x30, 6, 2, 1, 1, 2, 1, 1);

/**
 * Two certificates that are known to be good. Apple's root has an elliptic-curve key and SafetyNet's root has
 * an RSA key. Both are needed, because each kind of key has its own parser.
 */
const GOOD_CERTIFICATES = ['apple', 'android-safetynet'].flatMap(
  (format) => VENDOR_ROOTS.get(format)?.slice(0, 1) ?? [],
);

export function assertCertificatesCanBeRead(): void {
  try {
    for (const pem of GOOD_CERTIFICATES) new Certificate(pem);
  } catch (error) {
    throw libraryFailure('read a certificate', error);
  }
}

export async function assertStatementsCanBeVerified(): Promise<void> {
  try {
    AsnConvert.serialize(new KeyDescription());
    for (const pem of GOOD_CERTIFICATES) {
      const x509Certificate = new Uint8Array(new X509Certificate(pem).raw);
      await verifySignature({
        x509Certificate,
        signature: READABLE_SIGNATURE,
        data: x509Certificate,
      });
    }
  } catch (error) {
    throw libraryFailure('verify an attestation statement', error);
  }
}
