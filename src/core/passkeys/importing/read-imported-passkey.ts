import { isDate, isUint8Array } from 'node:util/types';
import { decodeBase64, toBase64Url } from '../../crypto/base64.js';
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
} from '../../options/readers.js';
import { isBlank } from '../../request/json-values.js';
import { withNotes } from '../../../storage/passkey-notes.js';
import { idToString } from '../../users/account.js';
import { NO_AAGUID } from '../../webauthn/aaguid.js';
import { MAX_BYTES, readTransports } from '../../webauthn/credential.js';
import { readLabel, readMetadata } from '../label-and-metadata.js';
import { UNKNOWN_USER_HANDLE } from '../user-handle.service.js';

/** A database gives null or empty text for a value that it lacks. Both count as not given. */
function unlessBlank<T>(reader: Reader<T>): Reader<T | undefined> {
  return (value, name) => (isBlank(value) ? undefined : reader(value, name));
}

const date: Reader<Date> = (value, name) =>
  isDate(value) && value.getTime() > 0 ? value : invalid(name, 'must be a Date after 1970');

const key: Reader<Buffer | string> = (value, name) =>
  typeof value === 'string' && value.includes('-----BEGIN') ? value : bytes(8192)(value, name);

/** Drivers give a big integer as a `bigint` or as text. */
export const signatureCounter: Reader<number> = (value, name) => {
  const isDigits = typeof value === 'string' && /^\d+$/.test(value.trim());
  const number = isDigits || typeof value === 'bigint' ? Number(value) : value;
  return integer(0, 2 ** 32 - 1, 'signatures')(number, name);
};

/** Takes a list, or its text: `usb,nfc`, the JSON `["usb","nfc"]` or PostgreSQL's `{usb,nfc}`. */
export function readTransportsOrText(value: unknown): string[] {
  if (typeof value !== 'string') return readTransports(value);
  return readTransports(value.split(/[\s,;"'[\]{}]+/)).filter((name) => name !== 'null');
}

const handleBytes: Reader<Uint8Array | null> = (value, name) => {
  if (value === null) return null;
  const decoded = isUint8Array(value) ? value : decodeBase64(value);
  if (decoded?.length && decoded.length <= MAX_BYTES.userHandle) return decoded;
  return invalid(
    name,
    `must be 1 to ${MAX_BYTES.userHandle} bytes, as a Uint8Array or in base64. For text, use userHandleText`,
  );
};

const handleText: Reader<Uint8Array> = (value, name) => {
  const encoded = Buffer.from(idToString(value) ?? '');
  return encoded.length > 0 && encoded.length <= MAX_BYTES.userHandle
    ? encoded
    : invalid(name, `must be text of 1 to ${MAX_BYTES.userHandle} bytes, or a whole number`);
};

const readFields = record({
  credentialId: bytes(MAX_BYTES.id),
  publicKey: key,
  userHandle: optional(handleBytes),
  userHandleText: optional(handleText),
  adoptUserHandle: withDefault(flag, false),
  algorithm: optional(integer(-65536, 65535, 'the COSE registry')),
  rpId: optional(text),
  counter: unlessBlank(signatureCounter),
  label: readLabel,
  enabled: withDefault(flag, true),
  uvInitialized: unlessBlank(flag),
  backupEligible: unlessBlank(flag),
  backedUp: unlessBlank(flag),
  transports: readTransportsOrText,
  aaguid: unlessBlank(aaguid),
  metadata: withDefault(readMetadata, {}),
  createdAt: unlessBlank(date),
  lastUsedAt: unlessBlank(date),
});

type Fields = ReturnType<typeof readFields>;

/** Returns the handle as it is stored, or null for a U2F key. */
function chooseUserHandle(fields: Fields, name: string): string | null {
  const { userHandle, userHandleText, adoptUserHandle } = fields;
  if (adoptUserHandle) return UNKNOWN_USER_HANDLE;
  if (userHandle && userHandleText)
    invalid(`${name}.userHandleText`, 'cannot be given together with userHandle');
  const handle = userHandleText ?? userHandle;
  if (handle === undefined) {
    invalid(
      `${name}.userHandle`,
      'must be given. If it is text, use userHandleText. If it is unknown, set adoptUserHandle: true',
    );
  }
  return handle && toBase64Url(handle);
}

/** Checks an `ImportedPasskey`, and fills in the defaults that depend on nothing else. */
export function readImportedPasskey(value: unknown, name: string) {
  const fields = readFields(value, name);
  const { userHandleText, adoptUserHandle, backupEligible, backedUp = false, ...rest } = fields;
  if (backedUp && backupEligible === false)
    invalid(`${name}.backedUp`, 'cannot be true while backupEligible is false');
  const isEligibilityKnown = backupEligible !== undefined || backedUp;
  return {
    ...rest,
    credentialId: toBase64Url(fields.credentialId),
    userHandle: chooseUserHandle(fields, name),
    counter: fields.counter ?? 0,
    aaguid: fields.aaguid ?? NO_AAGUID,
    lastUsedAt: fields.lastUsedAt ?? null,
    backupEligible: backupEligible ?? backedUp,
    backedUp,
    capabilities: isEligibilityKnown ? {} : withNotes({}, { backupEligibleAtRegistration: null }),
  };
}
