import { X509Certificate } from 'node:crypto';
import { KeyDescription } from '@peculiar/asn1-android';
import { AsnConvert } from '@peculiar/asn1-schema';
import { verifySignature } from '@simplewebauthn/server/helpers';
import { libraryFailure } from '../library-failure.js';
import { Certificate } from './certificate.js';
import { VENDOR_ROOTS } from './simplewebauthn-roots.js';

// A parser throws both for bad input and when it is itself broken. Before an attestation is refused for
// such an error, these checks give the parsers input that is known to be good. If that fails too, the
// fault is the server's.

/** A signature that is wrong under every key, but can be read: the DER of ECDSA's r = 1 and s = 1. */
const READABLE_SIGNATURE = Uint8Array.of(0x30, 6, 2, 1, 1, 2, 1, 1);

/** Apple's root has an elliptic-curve key and SafetyNet's an RSA key, and each kind has its own parser. */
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
