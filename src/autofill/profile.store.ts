import type { EntityManager } from '../storage/entity-manager.js';
import type { InsertRefusal, ReadOptions } from '../storage/passkey-storage.js';

/** One user's autofill profile, as it is stored. */
export interface ProfileRecord {
  /** A hash of the user's id. */
  id: string;
  userId: string | number;
  /** The details and the purchases, encrypted together. */
  sealed: string;
  /** This field rises with each write, so that a writer can tell whether another has come between. */
  version: number;
}

/**
 * The storage contract of the autofill module, and its injection token. The rules of `PasskeyStorage` hold
 * here.
 */
export abstract class ProfileStore {
  /** The same store, working inside the app's transaction. */
  abstract using(manager: EntityManager): ProfileStore;

  abstract find(id: string, options?: ReadOptions): Promise<ProfileRecord | undefined>;

  /** Atomic: of all inserts with the same `id`, one succeeds and the others return "duplicate". */
  abstract insert(profile: ProfileRecord): Promise<'stored' | InsertRefusal>;

  /**
   * Atomic: it writes `sealed`, adds one to the version and returns true only if the stored version is
   * `version`.
   */
  abstract replace(id: string, version: number, sealed: string): Promise<boolean>;

  abstract delete(id: string): Promise<void>;

  /** Returns every profile, without holding them all in memory. The caller may write while it reads. */
  abstract scan(): AsyncIterable<ProfileRecord>;
}
