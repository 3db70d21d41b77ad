import { isUint8Array } from 'node:util/types';
import { PasskeyError } from '../../passkey.error.js';
import type { AttestationObject } from '../authenticator-data.js';
import { Certificate } from './certificate.js';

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

/** The `x5c` of a JWT's header, as bytes. */
export function jwtChain(jwt: string): Uint8Array[] {
  const header = Buffer.from(jwt.slice(0, jwt.indexOf('.')), 'base64url').toString();
  return (JSON.parse(header) as { x5c: unknown[] }).x5c.map((entry) =>
    Buffer.from(String(entry), 'base64'),
  );
}

function x5cOf(object: AttestationObject): unknown {
  if (object.format !== 'android-safetynet') return fieldOf(object, 'x5c') ?? [];
  const response = fieldOf(object, 'response');
  return isUint8Array(response) && jwtChain(Buffer.from(response).toString());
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
