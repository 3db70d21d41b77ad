import type { InsertRefusal } from './store.js';

export interface RecoveryCodeRecord {
  /** The hash of the code. The code itself is never stored. */
  id: string;
  userId: string | number;
}

/** Every storage has this store, but only the option `recovery.codes` uses it. A code goes with its user. */
export interface RecoveryCodeStore {
  insert(code: RecoveryCodeRecord): Promise<'stored' | InsertRefusal>;

  find(id: string): Promise<RecoveryCodeRecord | undefined>;

  /** Unlike `PasskeyStore.listByUsers`, it returns only the records with exactly this `userId`. */
  listByUser(userId: string): Promise<RecoveryCodeRecord[]>;

  /** Returns whether it deleted any. Atomic: of several calls for one code, only one returns true. */
  delete(ids: string[]): Promise<boolean>;
}
