import {
  isoCBOR,
  parseAuthenticatorData,
  type ParsedAuthenticatorData,
} from '@simplewebauthn/server/helpers';
import { malformed } from './credential.js';

/**
 * What the authenticator (the device or password manager that keeps the passkey) reports about a ceremony:
 * the hash of the site's domain, some flags and a counter. In a registration it also holds the new public
 * key.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-authenticator-data
 */
export type AuthenticatorData = ParsedAuthenticatorData;
/** A value that can be written in CBOR, the JSON-like binary format that authenticators use. */
export type Cbor = Parameters<typeof isoCBOR.encode>[0];

/**
 * What an authenticator returns when it creates a passkey.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-generating-an-attestation-object
 */
export interface AttestationObject {
  /** The format of the statement, such as `packed` or `none`. */
  format: string;
  /** The attestation statement, which is signed evidence of the authenticator's model. It is often empty. */
  statement: Cbor;
  /** The authenticator data, not yet parsed. */
  authData: Uint8Array;
}

/** Decodes a CBOR map. For any other input it throws `malformed_credential`, with `name` in the message. */
export function readCborMap(bytes: Uint8Array, name: string): Map<string | number, Cbor> {
  try {
    const value = isoCBOR.decodeFirst<Cbor>(new Uint8Array(bytes));
    if (value instanceof Map) return value;
  } catch {
    // Invalid CBOR gets the same error, below, as valid CBOR that is not a map.
  }
  throw malformed(`${name} is not a CBOR map.`);
}

/** @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 13) */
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
    // The parser gets a copy with a buffer of its own, because it may write to its input.
    return parseAuthenticatorData(new Uint8Array(bytes));
  } catch {
    throw malformed('The authenticator data is cut short, has extra bytes or holds invalid CBOR.');
  }
}
