import type { Passkey } from './passkey.js';
import type { InsertRefusal, ReadOptions } from './store.js';

/** The stored fields of a passkey, without its public key. `Passkey` explains each of them. */
export interface PasskeyRecord extends Omit<
  Passkey,
  'publicKey' | 'lastNonce' | 'user' | 'provider' | 'toJSON'
> {
  // The published `Passkey` hides these three fields, but a storage needs them.

  /** This number is 1 for a user's first passkey, and higher for each later one. */
  ordinal: number;
  /** The hash by which a passkey is looked up, in 64 hex digits. */
  credentialHash: string;
  /** A random value. A token is valid only while it has the same one. */
  stamp: string;
}

export interface PasskeyRecordWithKey extends PasskeyRecord {
  /** The key as it is stored, which may be encrypted. */
  publicKey: string;
}

/** A passkey that was looked up, with its owner if the store could load both in one query. */
export interface FoundPasskey<Fields = PasskeyRecord> {
  passkey: Fields;
  /**
   * The app's user object. It is null if that user is deleted, and undefined if the store did not look for
   * it.
   */
  owner?: object | null;
}

/** What a successful authentication changes on its passkey, apart from the counter. */
export type PasskeyUse = Pick<PasskeyRecord, 'backupEligible' | 'backedUp' | 'lastUsedAt'> &
  Partial<Pick<PasskeyRecord, 'capabilities' | 'userHandle'>> & { uvInitialized?: true };

/** The signature counter of one authentication, and the nonce of its challenge. */
export interface CounterUpdate {
  counter: number;
  nonce: string;
}

export interface PasskeyChanges {
  label?: string;
  enabled?: boolean;
  stamp?: string;
  counter?: number;
}

/** The part of `PasskeyStorage` that keeps passkeys. */
export interface PasskeyStore {
  /**
   * Stores a passkey, and returns the record with its new `id`.
   *
   * Atomic: of all inserts with the same `credentialHash`, or with the same `userId` and `ordinal`, one
   * succeeds and the others return "duplicate". If the storage keeps the users too, an unknown `userId`
   * returns "owner gone". A `userId` that is a number is the same user as its text.
   *
   * Inside a transaction, "duplicate" must leave the transaction usable, because the caller tries again.
   */
  insert(passkey: Omit<PasskeyRecordWithKey, 'id'>): Promise<PasskeyRecord | InsertRefusal>;

  findById(id: number): Promise<FoundPasskey | undefined>;

  findByCredential(credentialHash: string): Promise<FoundPasskey<PasskeyRecordWithKey> | undefined>;

  hasCredential(credentialHash: string, options?: ReadOptions): Promise<boolean>;

  /**
   * The passkeys of these users, by rising `ordinal`. An empty list of users must take as long as any other,
   * so that timing does not tell whether an email has an account.
   *
   * If the database takes two ids as equal, say because it ignores letter case, then those users share their
   * ordinals and the result has the passkeys of both. The caller picks out the exact matches.
   */
  listByUsers(userIds: string[], options?: ReadOptions): Promise<PasskeyRecord[]>;

  /**
   * Call this inside a transaction. Until that ends, no other transaction can lock or change the passkeys
   * that the user has now. If two transactions lock the same user, a database may instead let both go on, and
   * then make one of them run again. In a Galera cluster it holds on one node only.
   */
  lockByUser(userId: string): Promise<void>;

  /**
   * Stores a use of the passkey, and tells whether it did. It does so only if the passkey is enabled. With
   * `counterUpdate`, it also demands that the counter rises or stays at zero, or that the stored counter was
   * set with this same nonce.
   *
   * Atomic: the conditions and the write are one step. Of several calls with the same counter above zero and
   * different nonces, only one returns true.
   */
  recordUse(id: number, use: PasskeyUse, counterUpdate?: CounterUpdate): Promise<boolean>;

  /** Atomic: all of the passkeys get all of the changes in one step. Their other fields stay as they are. */
  update(ids: number[], changes: PasskeyChanges): Promise<void>;

  /** Deletes the passkey and its tokens. Atomic: of several calls for one passkey, only one returns true. */
  delete(id: number): Promise<boolean>;

  /** Returns every passkey, without holding them all in memory. The caller may write while it reads. */
  scan(): AsyncIterable<PasskeyRecordWithKey>;

  /** Atomic: it writes `newKey` and returns true only if the stored key is still `oldKey`. */
  replacePublicKey(id: number, oldKey: string, newKey: string): Promise<boolean>;
}
