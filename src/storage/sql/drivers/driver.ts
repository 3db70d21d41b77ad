import type { Executor } from '../../tables/executor.js';

export type Dialect = 'postgres' | 'mysql' | 'sqlite';

export interface Statement {
  sql: string;
  parameters: readonly unknown[];
}

export interface StatementResult {
  /** Each value is text, whatever the app has told its driver to make of numbers. So no id loses digits. */
  rows: Record<string, string>[];
  /** The number of rows that an INSERT stored, or that an UPDATE or a DELETE matched. */
  affected: number;
  /** MySQL reports a generated id here, because it has no RETURNING. */
  insertId?: number;
}

export interface SqlConnection {
  /** The driver's own object. The app's code joins a transaction through it. */
  native: object;
  query(statement: Statement): Promise<StatementResult>;
}

/** The app's pool or database. Kysely writes the statements, and the driver sends them. */
export interface Driver {
  dialect: Dialect;
  executor: Executor<SqlConnection>;
}

/** A statement without parameters. */
export function plain(sql: string): Statement {
  return { sql, parameters: [] };
}
