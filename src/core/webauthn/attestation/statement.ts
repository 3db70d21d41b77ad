import { isUint8Array } from 'node:util/types';
import { PasskeyError } from '../../errors/passkey.error.js';
import type { AttestationObject } from '../authenticator-data.js';
import { Certificate } from './certificate.js';
import { readJwt } from './jwt.js';
import { assertCertificatesCanBeRead } from './parser-checks.js';

// With a new passkey, an authenticator may send an attestation statement, which is signed evidence of its
// model. The statement is a map, and most formats keep their certificates in its field `x5c`.

const MAX_CERTIFICATES = 10;
/** The chain is stored with the passkey as PEM text. This limit makes it fit in a MySQL `TEXT` column. */
const MAX_CHAIN_BYTES = 32 * 1024;

export function attestationRejected(reason: string): PasskeyError {
  return new PasskeyError('attestation_rejected', `The attestation is refused: ${reason}.`);
}

export function statementField({ statement }: AttestationObject, name: string): unknown {
  if (!(statement instanceof Map)) throw attestationRejected('its statement is not a map');
  return statement.get(name);
}

export function statementBytes(object: AttestationObject, name: string): Buffer {
  const value = statementField(object, name);
  if (isUint8Array(value)) return Buffer.from(value);
  throw attestationRejected(`its field ${name} is missing, or is not a byte string`);
}

/**
 * In the format `android-safetynet`, the statement holds a JWT from Google, and the certificates are in that
 * JWT.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-android-safetynet-attestation
 */
export function readSafetyNetResponse(object: AttestationObject) {
  const response = statementField(object, 'response');
  return readJwt(isUint8Array(response) ? Buffer.from(response).toString() : '');
}

function encodedCertificatesOf(object: AttestationObject): unknown {
  return object.format === 'android-safetynet'
    ? readSafetyNetResponse(object).x5c
    : (statementField(object, 'x5c') ?? []);
}

/** Parses the statement's certificates, of which the first is the signer's own. It does not verify them. */
export function readCertificateChain(object: AttestationObject): Certificate[] {
  try {
    const x5c = encodedCertificatesOf(object);
    if (
      Array.isArray(x5c) &&
      x5c.length <= MAX_CERTIFICATES &&
      x5c.every(isUint8Array) &&
      Buffer.concat(x5c).length <= MAX_CHAIN_BYTES
    ) {
      return x5c.map(readExactCertificate);
    }
  } catch (error) {
    if (error instanceof PasskeyError) throw error;
    assertCertificatesCanBeRead();
  }
  throw attestationRejected(
    `x5c must be at most ${MAX_CERTIFICATES} DER certificates, of ${MAX_CHAIN_BYTES} bytes in all`,
  );
}

/**
 * The bytes must be exactly one certificate in DER, with nothing before or after it. Node would also accept
 * PEM, and an app that parses the same bytes with another parser could then find a different certificate.
 */
function readExactCertificate(der: Uint8Array): Certificate {
  const certificate = new Certificate(der);
  if (!certificate.node.raw.equals(der)) throw new RangeError('Not DER.');
  return certificate;
}
