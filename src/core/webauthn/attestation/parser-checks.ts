import { getCertificateInfo } from '@simplewebauthn/server/helpers';
import { setupError } from '../../errors/setup-error.js';
import { Certificate } from './certificate.js';
import { VENDOR_ROOTS } from './vendor-roots.js';

/**
 * Two certificates that are known to be good. Apple's root has an elliptic-curve key and SafetyNet's root has
 * an RSA key. Both are needed, because each kind of key has its own parser.
 */
const GOOD_CERTIFICATES = ['apple', 'android-safetynet'].flatMap(
  (format) => VENDOR_ROOTS.get(format)?.slice(0, 1) ?? [],
);

const DUPLICATE_PACKAGE_HINT =
  ' This happens when node_modules holds two copies of @peculiar/asn1-schema; run "npm dedupe", or your package manager\'s equivalent.';

/**
 * A certificate parser throws when a client sends bad input. It also throws when it is broken itself, for
 * example because `node_modules` holds two copies of one of its packages. So before the module refuses an
 * attestation for such an error, this function gives the parsers input that is known to be good. If that
 * fails too, the fault is the server's, and the client gets a 500 instead of a refusal.
 */
export function assertCertificatesCanBeRead(): void {
  try {
    for (const pem of GOOD_CERTIFICATES)
      getCertificateInfo(new Uint8Array(new Certificate(pem).node.raw));
  } catch (error) {
    const reason = String(error);
    const hint = reason.includes('Cannot get schema') ? DUPLICATE_PACKAGE_HINT : '';
    const failure = setupError(`could not read a certificate (${reason}).${hint}`);
    throw Object.assign(failure, { cause: error });
  }
}
