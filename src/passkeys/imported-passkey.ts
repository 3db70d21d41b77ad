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

/** A credential that another system registered. Strings for bytes are base64url or base64. */
export interface ImportedPasskey {
  credentialId: Uint8Array | string;
  /** A COSE key, or a PEM one. */
  publicKey: Uint8Array | string;
  /** The `user.id` that it was created with. `null` for a U2F credential, which has none. */
  userHandle: Uint8Array | string | null;
  /**
   * The COSE algorithm of a PEM key.
   * @default the usual one for its kind; RS256 for RSA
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
   * Whether it was registered with user verification.
   * @default false
   */
  uvInitialized?: boolean;
  /**
   * Whether it can be synced, which decides whether it is held to its counter.
   * @default what its first assertion says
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
