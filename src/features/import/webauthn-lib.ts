// Two packages store the credential as the PHP library web-auth/webauthn-lib writes it, in a JSON column.

import type { ImportedPasskey } from '../../core/passkeys/importing/imported-passkey.js';
import type { ImportEntry } from '../../core/passkeys/importing/bulk-import.types.js';
import * as column from './columns.js';
import { polymorphicOwner, type LaravelOptions } from './laravel-owner.js';
import { Row } from './row.js';

/**
 * Converts a row of the table `passkeys` of spatie/laravel-passkeys.
 *
 * @example
 * ```ts
 * await passkeys.importAll(rows, { convert: fromSpatie });
 * ```
 */
export function fromSpatie(row: object): ImportEntry;
/** The same, for the passkeys of another model than the usual user. */
// eslint-disable-next-line @typescript-eslint/unified-signatures -- `rows.map(fn)` needs the first one
export function fromSpatie(row: object, options: LaravelOptions): ImportEntry;
export function fromSpatie(source: object, options: LaravelOptions = {}): ImportEntry {
  const row = new Row(source);
  // The column `credential_id` is not read. It holds raw bytes as text, which loses some of them.
  return { userId: ownerOf(row, 'authenticatable_id', options), passkey: passkeyOf(row, 'data') };
}

/**
 * Converts a row of the table `passkeys` of Laravel's own package, laravel/passkeys-server.
 *
 * @example
 * ```ts
 * await passkeys.importAll(rows, { convert: fromLaravelPasskeys });
 * ```
 */
export function fromLaravelPasskeys(row: object): ImportEntry;
/** The same, for the passkeys of another model than the usual user. */
// eslint-disable-next-line @typescript-eslint/unified-signatures -- `rows.map(fn)` needs the first one
export function fromLaravelPasskeys(row: object, options: LaravelOptions): ImportEntry;
export function fromLaravelPasskeys(source: object, options: LaravelOptions = {}): ImportEntry {
  const row = new Row(source);
  return { userId: ownerOf(row, 'user_id', options), passkey: passkeyOf(row, 'credential') };
}

/** Both packages serve one model, but some apps and forks add a column for the owner's type. */
function ownerOf(row: Row, idColumn: string, options: LaravelOptions): string | number {
  return row.has('authenticatable_type')
    ? polymorphicOwner(row, 'authenticatable', options)
    : row.required(idColumn, column.id);
}

function passkeyOf(row: Row, jsonColumn: string): ImportedPasskey {
  const credential = row.required(jsonColumn, column.jsonObject);
  return {
    credentialId: credential.required('publicKeyCredentialId', column.base64),
    publicKey: credential.required('credentialPublicKey', column.base64),
    userHandle: credential.required('userHandle', column.base64),
    counter: credential.nullable('counter', column.counter),
    uvInitialized: credential.optional('uvInitialized', column.boolean),
    backupEligible: credential.optional('backupEligible', column.boolean),
    backedUp: credential.optional('backupStatus', column.boolean),
    transports: credential.optional('transports', column.transports),
    aaguid: credential.optional('aaguid', column.aaguid),
    label: row.optional('name', column.label),
    createdAt: row.optional('created_at', column.time),
    lastUsedAt: row.optional('last_used_at', column.time),
  };
}
