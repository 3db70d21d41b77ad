import {
  isoCBOR,
  parseAuthenticatorData,
  type ParsedAuthenticatorData,
} from '@simplewebauthn/server/helpers';
import { malformed } from './credential.js';

export type AuthenticatorData = ParsedAuthenticatorData;
export type Cbor = Parameters<typeof isoCBOR.encode>[0];

/** WebAuthn 6.5.4. */
export interface AttestationObject {
  format: string;
  statement: Cbor;
  authData: Uint8Array;
}

/** Decodes a CBOR map, or refuses it under the given name. */
export function readCborMap(bytes: Uint8Array, name: string): Map<string | number, Cbor> {
  try {
    const value = isoCBOR.decodeFirst<Cbor>(new Uint8Array(bytes));
    if (value instanceof Map) return value;
  } catch {
    // Refused below, in the same words as any other value that is not a map.
  }
  throw malformed(`${name} is not a CBOR map.`);
}

export function readAttestationObject(bytes: Uint8Array): AttestationObject {
  const map = readCborMap(bytes, 'attestationObject');
  const [format, statement, authData] = [map.get('fmt'), map.get('attStmt'), map.get('authData')];
  if (typeof format !== 'string' || statement === undefined || !(authData instanceof Uint8Array)) {
    throw malformed('attestationObject must hold fmt, attStmt and authData.');
  }
  return { format, statement, authData };
}

export function writeAttestationObject({
  format,
  statement,
  authData,
}: AttestationObject): Uint8Array {
  return isoCBOR.encode(
    new Map<string, Cbor>([
      ['fmt', format],
      ['attStmt', statement],
      ['authData', authData],
    ]),
  );
}

export function readAuthenticatorData(bytes: Uint8Array): AuthenticatorData {
  try {
    // A copy, as the parser reads from the start of the underlying buffer and may write to it.
    return parseAuthenticatorData(new Uint8Array(bytes));
  } catch {
    throw malformed('The authenticator data is cut short, has extra bytes or holds invalid CBOR.');
  }
}
