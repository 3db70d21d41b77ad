import type { ImportEntry } from '../../../core/passkeys/importing/bulk-import.types.js';
import * as column from '../../../features/import/columns.js';
import { Row } from '../../../features/import/row.js';
import { text } from '../../../core/options/readers.js';

/** Converts a row whose columns are named for the fields of `ImportedPasskey`. */
export function fromGeneric(source: object): ImportEntry {
  const row = new Row(source);
  const userHandle = row.optional('user_handle', column.base64);
  const userHandleText = row.optional('user_handle_text', column.id);
  return {
    userId: row.required('user_id', column.id),
    passkey: {
      credentialId: row.required('credential_id', column.base64),
      publicKey: row.required('public_key', text),
      userHandle,
      userHandleText,
      adoptUserHandle: userHandle === undefined && userHandleText === undefined,
      rpId: row.optional('rp_id', text),
      counter: row.optional('counter', column.counter),
      label: row.optional('label', column.label),
      enabled: row.optional('enabled', column.boolean),
      uvInitialized: row.optional('uv_initialized', column.boolean),
      backupEligible: row.optional('backup_eligible', column.boolean),
      backedUp: row.optional('backed_up', column.boolean),
      transports: row.optional('transports', column.transports),
      aaguid: row.optional('aaguid', column.aaguid),
      createdAt: row.optional('created_at', column.time),
      lastUsedAt: row.optional('last_used_at', column.time),
    },
  };
}
