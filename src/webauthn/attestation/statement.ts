import { isUint8Array } from 'node:util/types';
import { PasskeyError } from '../../errors/passkey.error.js';
import type { AttestationObject } from '../authenticator-data.js';
import { Certificate } from './certificate.js';
import { readJwt } from './jwt.js';
import { assertCertificatesCanBeRead } from './parser-checks.js';

const MAX_CERTIFICATES = 10;
/** So that the chain, as PEM, fits MySQL's TEXT. */
const MAX_CHAIN_BYTES = 32 * 1024;

export function rejected(reason: string): PasskeyError {
  return new PasskeyError('attestation_rejected', `The attestation is refused: ${reason}.`);
}

export function fieldOf({ statement }: AttestationObject, name: string): unknown {
  if (!(statement instanceof Map)) throw rejected('its statement is not a map');
  return statement.get(name);
}

export function safetyNetAnswer(object: AttestationObject) {
  const response = fieldOf(object, 'response');
  return readJwt(isUint8Array(response) ? Buffer.from(response).toString() : '');
}

function x5cOf(object: AttestationObject): unknown {
  return object.format === 'android-safetynet'
    ? safetyNetAnswer(object).x5c
    : (fieldOf(object, 'x5c') ?? []);
}

/** The statement's certificates, leaf first. Nothing about them is verified. */
export function chainOf(object: AttestationObject): Certificate[] {
  try {
    const x5c = x5cOf(object);
    if (
      Array.isArray(x5c) &&
      x5c.length <= MAX_CERTIFICATES &&
      x5c.every(isUint8Array) &&
      Buffer.concat(x5c).length <= MAX_CHAIN_BYTES
    ) {
      return x5c.map(readStrictly);
    }
  } catch (error) {
    if (error instanceof PasskeyError) throw error;
    assertCertificatesCanBeRead();
  }
  throw rejected(
    `x5c must be at most ${MAX_CERTIFICATES} DER certificates, of ${MAX_CHAIN_BYTES} bytes in all`,
  );
}

/** The library parses these bytes too, so they must hold the certificate and nothing else. */
function readStrictly(der: Uint8Array): Certificate {
  const certificate = new Certificate(der);
  if (!certificate.node.raw.equals(der)) throw new RangeError('Not DER.');
  return certificate;
}
