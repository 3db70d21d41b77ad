import { isDate } from 'node:util/types';
import {
  aaguid,
  bytes,
  flag,
  integer,
  invalid,
  optional,
  record,
  text,
  withDefault,
  type Reader,
} from '../options/readers.js';
import { NO_AAGUID } from '../webauthn/aaguid.js';
import { MAX_BYTES, readTransports } from '../webauthn/credential.js';
import { readLabel, readMetadata } from './label-and-metadata.js';

/**
 * A passkey that another system registered, for `PasskeyService.import`. Bytes can be given as base64url or
 * base64.
 */
export interface ImportedPasskey {
  credentialId: Uint8Array | string;
  /** The public key, either as the COSE bytes that WebAuthn gives, or as PEM text. */
  publicKey: Uint8Array | string;
  /**
   * The `user.id` in the options with which the passkey was created. Give `null` for a U2F key, which has
   * none.
   */
  userHandle: Uint8Array | string | null;
  /**
   * For a PEM key, the number of its algorithm in the COSE registry.
   * @default the usual algorithm for that kind of key, which for RSA is RS256
   */
  algorithm?: number;
  /** @default the module's relying party */
  rpId?: string;
  /** @default 0 */
  counter?: number;
  label?: string | null;
  /** @default true */
  enabled?: boolean;
  /**
   * Whether the authenticator checked a PIN or biometrics when the passkey was registered.
   * @default false
   */
  uvInitialized?: boolean;
  /**
   * Whether the passkey can be synced. By default, a synced passkey is not refused for a counter that fails
   * to rise.
   * @default what the passkey says at its first login
   */
  backupEligible?: boolean | null;
  /** @default false */
  backedUp?: boolean | null;
  transports?: string[];
  aaguid?: string;
  metadata?: Record<string, unknown>;
  /** @default now */
  createdAt?: Date;
  lastUsedAt?: Date | null;
}

const date: Reader<Date> = (value, name) =>
  isDate(value) && value.getTime() > 0 ? value : invalid(name, 'must be a Date after 1970');

const key: Reader<Buffer | string> = (value, name) =>
  typeof value === 'string' && value.includes('-----BEGIN') ? value : bytes(8192)(value, name);

function orNull<T>(reader: Reader<T>): Reader<T | null> {
  return (value, name) => (value === null ? null : reader(value, name));
}

const readFields = record({
  credentialId: bytes(MAX_BYTES.id),
  publicKey: key,
  userHandle: orNull(bytes(MAX_BYTES.userHandle)),
  algorithm: optional(integer(-65536, 65535, 'the COSE registry')),
  rpId: optional(text),
  counter: withDefault(integer(0, 2 ** 32 - 1, 'signatures'), 0),
  label: readLabel,
  enabled: withDefault(flag, true),
  uvInitialized: withDefault(flag, false),
  backupEligible: withDefault(orNull(flag), null),
  backedUp: withDefault(orNull(flag), null),
  transports: readTransports,
  aaguid: withDefault(aaguid, NO_AAGUID),
  metadata: withDefault(readMetadata, {}),
  createdAt: optional(date),
  lastUsedAt: withDefault(orNull(date), null),
});

export function readImportedPasskey(value: unknown, name: string) {
  const { backupEligible, backedUp, ...fields } = readFields(value, name);
  if (backedUp && backupEligible === false)
    invalid(`${name}.backedUp`, 'cannot be true while backupEligible is false');
  const isEligibilityKnown = backupEligible !== null || backedUp === true;
  return {
    ...fields,
    backupEligible: backupEligible ?? backedUp ?? false,
    backedUp: backedUp ?? false,
    capabilities: isEligibilityKnown ? {} : { backupEligibleAtRegistration: null },
  };
}
