import type { ImportedPasskey } from './imported-passkey.js';

/** A passkey with its owner, as the functions of `nestjs-passkey/import` return it. */
export interface ImportEntry {
  userId: string | number | bigint;
  passkey: ImportedPasskey;
}

/** The options of `PasskeyService.importAll`. */
export interface ImportOptions {
  /**
   * Writes nothing, and reports what a real run would do. It compares each entry with the database, and with
   * the last 10,000 entries that it would have imported.
   * @default false
   */
  dryRun?: boolean;
  /** It is called, and awaited, after each entry. If it throws, the import stops. */
  onProgress?: (progress: ImportProgress) => unknown;
  /** The `uvInitialized` of the entries that have none. */
  uvInitialized?: boolean;
  /** The `rpId` of the entries that have none. */
  rpId?: string;
}

/** How many entries `PasskeyService.importAll` has handled so far. `processed` is the sum of the others. */
export interface ImportProgress {
  processed: number;
  imported: number;
  skipped: number;
  failed: number;
}

/** What `PasskeyService.importAll` did or, in a dry run, would do. */
export interface ImportResult {
  imported: number;
  /** How many passkeys their user already had. They are left as they are. */
  skipped: number;
  /** The entries that cannot be imported. `index` is the place in the input, counted from 0. */
  failed: { index: number; reason: string }[];
}
