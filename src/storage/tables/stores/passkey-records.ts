import type { FoundPasskey, PasskeyRecord, PasskeyRecordWithKey } from '../../passkey.store.js';
import type { PasskeyRow } from '../rows.js';

// These functions turn rows, which may be TypeORM entities, into the plain records of the storage contract.

export function toRecord({ publicKey, lastNonce, user, ...record }: PasskeyRow): PasskeyRecord {
  return record;
}

/** The query must have selected the `publicKey` column, which is hidden by default. */
export function toRecordWithKey(row: PasskeyRow): PasskeyRecordWithKey {
  return Object.assign(toRecord(row), { publicKey: row.publicKey ?? '' });
}

export function toFoundPasskey(row: PasskeyRow): FoundPasskey {
  return { passkey: toRecord(row), owner: row.user };
}
