import { invalid, optional, text, type Reader } from '../../core/options/readers.js';

/** The options that `sqlStorage` and `migratePasskeyTables` must both be given. */
export interface SqlStorageOptions {
  /**
   * Goes before the name of each table, as TypeORM's `entityPrefix` does.
   * @default no prefix
   */
  tablePrefix?: string;
  /**
   * The PostgreSQL schema of the tables. Every statement names it, so the pool needs no `search_path`.
   * @default the first schema of the pool's `search_path`
   */
  schema?: string;
}

// The limit keeps the longest name within the 63 characters that PostgreSQL allows.
export const tablePrefix: Reader<string | undefined> = optional(
  (value, name) =>
    /^[\w-]{1,20}$/.exec(text(value, name))?.[0] ??
    invalid(name, 'must be at most 20 letters, digits, dashes and underscores'),
);

export const schema: Reader<string | undefined> = optional(
  (value, name) =>
    /^[\w-]{1,63}$/.exec(text(value, name))?.[0] ??
    invalid(name, 'must be at most 63 letters, digits, dashes and underscores'),
);
