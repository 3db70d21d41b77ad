import { decodeBase64 } from '../crypto/base64.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { isBlank, isRecord } from '../request/json-values.js';

/**
 * The largest size of each binary field, in bytes. The size is checked before the field is parsed. The
 * standard sets the limits of the credential id and the user handle, and the others are this module's own.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 25)
 */
export const MAX_BYTES = {
  id: 1023,
  rawId: 1023,
  clientDataJSON: 8 * 1024,
  attestationObject: 48 * 1024,
  authenticatorData: 16 * 1024,
  signature: 8 * 1024,
  userHandle: 64,
} as const;

export type BinaryField = keyof typeof MAX_BYTES;

const MAX_TRANSPORTS = 8;

/**
 * What the browser reports about a ceremony: its type, the server's challenge and the origin of the page.
 *
 * @see https://www.w3.org/TR/webauthn-3/#dictionary-client-data
 */
export interface ClientData {
  type: string;
  challenge: string;
  origin: string;
  crossOrigin?: unknown;
  topOrigin?: unknown;
}

export function malformed(message: string): PasskeyError {
  return new PasskeyError('malformed_credential', message);
}

/** Decodes a base64 field. Returns its bytes, or a string that says what is wrong with the value. */
export function tryDecodeField(value: unknown, field: BinaryField): Buffer | string {
  const bytes = decodeBase64(value);
  if (!bytes?.length) return 'must be a non-empty base64url or base64 string';
  return bytes.length > MAX_BYTES[field] ? `must be at most ${MAX_BYTES[field]} bytes` : bytes;
}

export function decodeField(value: unknown, field: BinaryField): Buffer {
  const bytes = tryDecodeField(value, field);
  if (typeof bytes === 'string') throw malformed(`${field} ${bytes}.`);
  return bytes;
}

/**
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (steps 5 and 6)
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (steps 8 and 9)
 */
function readClientData(bytes: Buffer): ClientData {
  let data: unknown;
  try {
    data = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw malformed('clientDataJSON is not JSON.');
  }
  if (
    !isRecord(data) ||
    typeof data.type !== 'string' ||
    typeof data.challenge !== 'string' ||
    typeof data.origin !== 'string'
  ) {
    throw malformed('clientDataJSON must hold a type, a challenge and an origin.');
  }
  // Any other field is ignored. That includes `tokenBinding`, which WebAuthn Level 3 no longer uses, and
  // which old clients send as a string.
  const { type, challenge, origin, crossOrigin, topOrigin } = data;
  return { type, challenge, origin, crossOrigin, topOrigin };
}

/**
 * Reads the list of transports, which are the ways a browser can reach the authenticator, such as `usb` or
 * `nfc`. Unknown names are kept, because the standard asks servers to store the transports that browsers add
 * later.
 *
 * @see https://www.w3.org/TR/webauthn-3/#iface-authenticatorattestationresponse
 */
export function readTransports(value: unknown): string[] {
  const names = Array.isArray(value) ? value.filter((name) => typeof name === 'string') : [];
  const wellFormedNames = names
    .map((name) => name.trim().toLowerCase())
    .filter((name) => /^[a-z0-9-]{1,24}$/.test(name));
  return [...new Set(wellFormedNames)].slice(0, MAX_TRANSPORTS);
}

/**
 * The JSON that a browser's `credential.toJSON()` returns, with its binary fields decoded. The constructor
 * checks only the shape of the JSON. `WebAuthnService` verifies the content.
 */
export abstract class Credential {
  readonly credentialId: Buffer;
  readonly clientDataJSON: Buffer;
  readonly clientData: ClientData;
  /**
   * The results of WebAuthn extensions, as the browser reports them. They are not signed, so do not trust
   * them.
   */
  readonly clientExtensions: Record<string, unknown>;
  protected readonly json: Record<string, unknown>;
  protected readonly response: Record<string, unknown>;

  constructor(json: unknown) {
    if (!isRecord(json) || !isRecord(json.response))
      throw malformed('The credential must be an object with a response.');
    if (json.type !== 'public-key') throw malformed('type must be "public-key".');
    this.json = json;
    this.response = json.response;
    this.credentialId = decodeField(json.rawId, 'rawId');
    if (!this.credentialId.equals(decodeField(json.id, 'id')))
      throw malformed('id and rawId differ.');
    this.clientDataJSON = decodeField(this.response.clientDataJSON, 'clientDataJSON');
    this.clientData = readClientData(this.clientDataJSON);
    this.clientExtensions = isRecord(json.clientExtensionResults)
      ? json.clientExtensionResults
      : {};
  }
}

/** A new passkey, as `navigator.credentials.create()` returns it in a registration. */
export class NewCredential extends Credential {
  readonly attestationObject = decodeField(this.response.attestationObject, 'attestationObject');
  // Older client libraries put `transports` next to `response` instead of inside it.
  readonly transports = readTransports(this.response.transports ?? this.json.transports);
}

/** A signature by an existing passkey, as `navigator.credentials.get()` returns it in an authentication. */
export class Assertion extends Credential {
  readonly authenticatorData = decodeField(this.response.authenticatorData, 'authenticatorData');
  readonly signature = decodeField(this.response.signature, 'signature');
  readonly userHandle = isBlank(this.response.userHandle)
    ? undefined
    : decodeField(this.response.userHandle, 'userHandle');
}
