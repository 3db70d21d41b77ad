import type { ImportEntry } from '../../core/passkeys/importing/bulk-import.types.js';
import * as column from './columns.js';
import { polymorphicOwner, type LaravelOptions } from './laravel-owner.js';
import { Row } from './row.js';

/**
 * Converts a row of the table `passkeys` of xefi/laravel-passkey-api.
 *
 * @example
 * ```ts
 * await passkeys.importAll(rows, { convert: fromLaravelPasskeyApi });
 * ```
 */
export function fromLaravelPasskeyApi(row: object): ImportEntry;
/** The same, for the passkeys of another model than the usual user. */
// eslint-disable-next-line @typescript-eslint/unified-signatures -- `rows.map(fn)` needs the first one
export function fromLaravelPasskeyApi(row: object, options: LaravelOptions): ImportEntry;
export function fromLaravelPasskeyApi(source: object, options: LaravelOptions = {}): ImportEntry {
  const row = new Row(source);
  // The package's first table had a plain `user_id`.
  const userId =
    row.has('user_id') && !row.has('passkeeable_id')
      ? row.required('user_id', column.id)
      : polymorphicOwner(row, 'passkeeable', options);
  return {
    userId,
    passkey: {
      credentialId: row.required('credential_id', column.base64),
      publicKey: row.required('public_key', column.base64),
      userHandleText: String(userId),
      // Without this column, a row of Better Auth would pass for one of this table.
      label: row.nullable('label', column.label),
      createdAt: row.optional('created_at', column.time),
    },
  };
}
