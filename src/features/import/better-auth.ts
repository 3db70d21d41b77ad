import type { ImportEntry } from '../../core/passkeys/importing/bulk-import.types.js';
import * as column from './columns.js';
import { Row } from './row.js';

/**
 * Converts a row of Better Auth's table `passkey`.
 *
 * @example
 * ```ts
 * await passkeys.importAll(rows, { convert: fromBetterAuth });
 * ```
 */
export function fromBetterAuth(source: object): ImportEntry {
  const row = new Row(source);
  return {
    userId: row.required('userId', column.id),
    passkey: {
      credentialId: row.required('credentialID', column.base64),
      publicKey: row.required('publicKey', column.base64),
      // Better Auth makes a random handle for each passkey, and does not store it.
      adoptUserHandle: true,
      counter: row.nullable('counter', column.counter),
      label: row.optional('name', column.label),
      backupEligible: row.nullable('deviceType', column.isMultiDevice),
      backedUp: row.optional('backedUp', column.boolean),
      transports: row.optional('transports', column.transports),
      aaguid: row.optional('aaguid', column.aaguid),
      createdAt: row.optional('createdAt', column.time),
    },
  };
}
