import { decodeBase64 } from '../crypto/base64.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { isBlank, isRecord } from '../request/json-values.js';

/** The most bytes that each binary field may hold, checked before it is parsed. */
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

/** WebAuthn 5.8.1. */
export interface ClientData {
  type: string;
  challenge: string;
  origin: string;
  crossOrigin?: unknown;
  topOrigin?: unknown;
  tokenBinding?: unknown;
}

export function malformed(message: string): PasskeyError {
  return new PasskeyError('malformed_credential', message);
}

/** The field's bytes, or what is wrong with it. */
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
  const { type, challenge, origin, crossOrigin, topOrigin, tokenBinding } = data;
  return { type, challenge, origin, crossOrigin, topOrigin, tokenBinding };
}

/** Transports that browsers invent later are kept too, as WebAuthn 5.2.1 asks. */
export function readTransports(value: unknown): string[] {
  const names = Array.isArray(value) ? value.filter((name) => typeof name === 'string') : [];
  const tidy = names
    .map((name) => name.trim().toLowerCase())
    .filter((name) => /^[a-z0-9-]{1,24}$/.test(name));
  return [...new Set(tidy)].slice(0, MAX_TRANSPORTS);
}

/** What `credential.toJSON()` gives, decoded once. Nothing in it is verified yet. */
export abstract class Credential {
  readonly credentialId: Buffer;
  readonly clientDataJSON: Buffer;
  readonly clientData: ClientData;
  /** The client's own word on its extensions, which nothing signs. */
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

/** The answer to `navigator.credentials.create()`. */
export class NewCredential extends Credential {
  readonly attestationObject = decodeField(this.response.attestationObject, 'attestationObject');
  // Older client libraries put the transports beside the response.
  readonly transports = readTransports(this.response.transports ?? this.json.transports);
}

/** The answer to `navigator.credentials.get()`. */
export class Assertion extends Credential {
  readonly authenticatorData = decodeField(this.response.authenticatorData, 'authenticatorData');
  readonly signature = decodeField(this.response.signature, 'signature');
  readonly userHandle = isBlank(this.response.userHandle)
    ? undefined
    : decodeField(this.response.userHandle, 'userHandle');
}
