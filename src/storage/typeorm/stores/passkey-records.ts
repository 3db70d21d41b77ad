import type { FoundPasskey, PasskeyRecord, PasskeyRecordWithKey } from '../../passkey.store.js';
import type { Passkey } from '../entities/passkey.entity.js';

// These functions turn the entities that TypeORM loads into the plain records of the storage contract.

export function toRecord({ publicKey, lastNonce, user, ...record }: Passkey): PasskeyRecord {
  return record;
}

/** The query must have selected the `publicKey` column, which is hidden by default. */
export function toRecordWithKey(row: Passkey): PasskeyRecordWithKey {
  return Object.assign(toRecord(row), { publicKey: row.publicKey ?? '' });
}

/**
 * TypeORM leaves `user` undefined if the query did not join it, and sets it to null if the join found nobody.
 */
export function toFoundPasskey(row: Passkey): FoundPasskey {
  return { passkey: toRecord(row), owner: row.user };
}
