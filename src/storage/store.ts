// What several stores of the contract share.

/** Why an insert stored nothing: a unique value was taken, or the row that it belongs to no longer exists. */
export type InsertRefusal = 'duplicate' | 'owner gone';

export interface ReadOptions {
  /**
   * Set this for a read that a write depends on. A MySQL transaction shows rows as they were at its first
   * read. With `latest`, it also shows what other connections have committed since. PostgreSQL does so
   * anyway, unless the app has chosen a stricter isolation level.
   */
  latest?: boolean;
}

/** A store whose records expire. */
export interface PrunableStore {
  /** Deletes up to `limit` records that expired before this time, and returns how many it found. */
  prune(expiredBefore: number, limit: number): Promise<number>;
}
