import type { QueryRunner } from 'typeorm';

export type Work<T> = (runner: QueryRunner) => Promise<T>;

/**
 * What a statement does, which decides what happens if it times out.
 *
 * - A `write` is never committed late.
 * - An `autocommit write` saves the two round trips of a transaction, so it may be committed late.
 *   Ceremonies use it where that lets nobody in: to spend a challenge, record a use, or store a token.
 */
export type StatementKind = 'read' | 'write' | 'autocommit write';

/** Runs our statements on the app's DataSource, each within `databaseTimeoutMs`. */
export interface Executor {
  run<T>(work: Work<T>, kind: StatementKind): Promise<T>;
  /** Whether a statement from the calling code would become part of a transaction of the app. */
  readonly joinsCallersTransaction: boolean;
  close(): void;
}
