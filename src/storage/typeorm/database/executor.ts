import type { EntityManager, QueryRunner } from 'typeorm';
import type { StatementKind } from '../../tables/table.js';

export type Work<T> = (runner: QueryRunner) => Promise<T>;
export type TransactionWork<T> = (manager: EntityManager) => Promise<T>;

/** Runs the module's statements on the app's DataSource, each within `databaseTimeoutMs`. */
export interface Executor {
  run<T>(work: Work<T>, kind: StatementKind): Promise<T>;
  /** `databaseTimeoutMs` holds for the whole transaction, which is rolled back if its time is up. */
  transaction<T>(work: TransactionWork<T>): Promise<T>;
  /** Whether a statement from the calling code would become part of a transaction of the app. */
  readonly joinsCallersTransaction: boolean;
  close(): void;
}
