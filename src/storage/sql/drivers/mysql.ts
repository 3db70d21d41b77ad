import { MYSQL2 } from '../../tables/internals/database-drivers.js';
import type { ConnectionPool } from '../../tables/pool-executor.js';
import {
  once,
  plain,
  SHARED_METHODS,
  type PooledConnection,
  type StatementResult,
} from './driver.js';

type Callback<Result> = (error: Error | null, result: Result) => void;

/** The parts of a `mysql2` pool that the module uses. A pool of `mysql2/promise` has one as its `pool`. */
export interface MysqlPool {
  config: { connectionLimit: number };
  getConnection(callback: Callback<MysqlConnection>): void;
}

interface MysqlConnection {
  query(
    options: object,
    callback: Callback<StatementResult['rows'] | { affectedRows: number; insertId: number }>,
  ): void;
  promise(): object;
  release(): void;
}

/** These replace the pool's settings that change what a result looks like. */
const ROWS_OF_TEXT = {
  rowsAsArray: false,
  nestTables: false,
  namedPlaceholders: false,
  typeCast: (field: { string(): string | null }) => field.string(),
};

/** @param usesPromises - Whether the app's code expects the connections of `mysql2/promise`. */
export function mysqlPool(
  pool: MysqlPool,
  usesPromises: boolean,
): ConnectionPool<PooledConnection> {
  return {
    ...SHARED_METHODS,
    driver: MYSQL2,
    source: pool,
    // A limit of 0 means none.
    size: pool.config.connectionLimit || Infinity,
    connect: () =>
      new Promise((resolve, reject) => {
        pool.getConnection((error, connection) => {
          if (error) reject(error);
          else resolve(toConnection(connection, usesPromises));
        });
      }),
    async begin(connection, isolation) {
      if (isolation) await connection.query(plain(`SET TRANSACTION ISOLATION LEVEL ${isolation}`));
      await connection.query(plain('START TRANSACTION'));
    },
    async commit(connection) {
      await connection.query(plain('COMMIT'));
    },
  };
}

function toConnection(connection: MysqlConnection, usesPromises: boolean): PooledConnection {
  return {
    native: usesPromises ? connection.promise() : connection,
    raw: connection,
    release: once(() => {
      connection.release();
    }),
    query: ({ sql, parameters }) =>
      new Promise((resolve, reject) => {
        connection.query({ sql, values: parameters, ...ROWS_OF_TEXT }, (error, result) => {
          if (error) reject(error);
          else if (Array.isArray(result)) resolve({ rows: result, affected: 0 });
          else resolve({ rows: [], affected: result.affectedRows, insertId: result.insertId });
        });
      }),
  };
}
