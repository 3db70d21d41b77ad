import type { ImportEntry } from '../../core/passkeys/importing/bulk-import.types.js';
import * as column from './columns.js';
import { Row } from './row.js';

/**
 * Converts a row of the table `webauthn_keys` of asbiin/laravel-webauthn.
 *
 * @example
 * ```ts
 * await passkeys.importAll(rows, { convert: fromAsbiin });
 * ```
 */
export function fromAsbiin(source: object): ImportEntry {
  const row = new Row(source);
  const userId = row.required('user_id', column.id);
  return {
    userId,
    passkey: {
      credentialId: row.required('credentialId', column.base64),
      publicKey: row.required('credentialPublicKey', column.base64),
      userHandleText: String(userId),
      counter: row.nullable('counter', column.counter),
      // Without this column, a row of Auth.js would pass for one of this table.
      label: row.nullable('name', column.label),
      transports: row.optional('transports', column.transports),
      aaguid: row.optional('aaguid', column.aaguid),
      createdAt: row.optional('created_at', column.time),
    },
  };
}
