import type { ImportEntry } from '../../core/passkeys/importing/bulk-import.types.js';
import * as column from './columns.js';
import { Row } from './row.js';

/**
 * Converts a row of the table `Authenticator` of Auth.js, which is also known as NextAuth.js.
 *
 * @example
 * ```ts
 * await passkeys.importAll(rows, { convert: fromAuthJs });
 * ```
 */
export function fromAuthJs(source: object): ImportEntry {
  const row = new Row(source);
  return {
    userId: row.required('userId', column.id),
    passkey: {
      credentialId: row.required('credentialID', column.base64),
      publicKey: row.required('credentialPublicKey', column.base64),
      // Auth.js makes a random handle for each passkey, and does not store it.
      adoptUserHandle: true,
      counter: row.nullable('counter', column.counter),
      backupEligible: row.nullable('credentialDeviceType', column.isMultiDevice),
      backedUp: row.optional('credentialBackedUp', column.boolean),
      transports: row.optional('transports', column.transports),
    },
  };
}
