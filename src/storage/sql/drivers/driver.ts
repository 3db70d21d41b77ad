import type { Executor } from '../../tables/executor.js';
import type { ConnectionPool } from '../../tables/pool-executor.js';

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

export interface PooledConnection extends SqlConnection {
  /** The driver's own object. With `mysql2/promise`, `native` is a wrapper around it. */
  raw: object;
  /** Gives the connection back to the pool. Only the first call counts. */
  release(): void;
}

/** The methods of a pool that are the same for MySQL and PostgreSQL. */
export const SHARED_METHODS: Pick<
  ConnectionPool<PooledConnection>,
  'unwrap' | 'release' | 'ping' | 'rollBack'
> = {
  unwrap: ({ raw }) => raw,
  release(connection) {
    connection.release();
  },
  ping: (connection) => connection.query(plain('SELECT 1')),
  async rollBack(connection) {
    await connection.query(plain('ROLLBACK'));
  },
};

/** Makes a `release` method that does nothing after its first call. */
export function once(release: () => void): () => void {
  let isReleased = false;
  return () => {
    if (!isReleased) release();
    isReleased = true;
  };
}
