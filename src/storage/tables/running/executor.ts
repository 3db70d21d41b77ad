import type { StatementKind } from '../table.js';

/** Runs the module's statements on the app's database, each within `databaseTimeoutMs`. */
export interface Executor<Connection> {
  run<T>(work: (connection: Connection) => Promise<T>, kind: StatementKind): Promise<T>;
  /** `databaseTimeoutMs` holds for the whole transaction, which is rolled back if its time is up. */
  transaction<T>(work: (connection: Connection) => Promise<T>, userId?: string): Promise<T>;
  /** Whether a statement from the calling code would become part of a transaction of the app. */
  readonly joinsCallersTransaction: boolean;
  close?(): void;
}
