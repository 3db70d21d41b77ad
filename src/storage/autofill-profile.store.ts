import type { InsertRefusal, ReadOptions } from './store.js';

/** One user's autofill profile, as it is stored. */
export interface AutofillProfileRecord {
  /** A hash of the user's id. */
  id: string;
  userId: string | number;
  /** The details and the purchases, encrypted together. */
  sealed: string;
  /** This field rises with each write, so that a writer can tell whether another has come between. */
  version: number;
}

/** The part of `PasskeyStorage` that only `AutofillModule` uses. A profile goes with its user. */
export interface AutofillProfileStore {
  find(id: string, options?: ReadOptions): Promise<AutofillProfileRecord | undefined>;

  /**
   * Atomic: of all inserts with the same `id`, one succeeds and the others return "duplicate". That result must
   * leave a transaction usable.
   */
  insert(profile: AutofillProfileRecord): Promise<'stored' | InsertRefusal>;

  /**
   * Atomic: it writes `sealed`, adds one to the version and returns true only if the stored version is
   * `version`.
   */
  replace(id: string, version: number, sealed: string): Promise<boolean>;

  delete(id: string): Promise<void>;

  /** Returns every profile, without holding them all in memory. The caller may write while it reads. */
  scan(): AsyncIterable<AutofillProfileRecord>;
}
