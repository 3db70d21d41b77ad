import { setupError } from '../../../core/errors/setup-error.js';
import { isRecord } from '../../../core/request/json-values.js';
import { PoolExecutor } from '../../tables/pool-executor.js';
import type { Driver } from './driver.js';
import { mysqlPool, type MysqlPool } from './mysql.js';
import { postgresPool, type PostgresPool } from './postgres.js';
import { SqliteExecutor, type SqliteDatabase } from './sqlite.js';

/**
 * A pool of `pg`, a pool of `mysql2` or `mysql2/promise`, or a database of `better-sqlite3`. The type names
 * none of those packages, so that you need only your own.
 */
export type SqlPool =
  | { connect: unknown; totalCount: number }
  | { getConnection: unknown }
  | { prepare: unknown; inTransaction: boolean };

/** Finds out which driver the pool is from. It returns a function that makes a `Driver` with a timeout. */
export function pickDriver(pool: unknown): (timeoutMs: number) => Driver {
  if (isSqlite(pool))
    return (timeoutMs) => ({ dialect: 'sqlite', executor: new SqliteExecutor(pool, timeoutMs) });
  if (isPostgres(pool) && pool.options?.binary)
    throw setupError(
      'a pool of pg with binary: true would garble values; give the module a pool without it.',
    );
  if (isPostgres(pool))
    return (timeoutMs) => ({
      dialect: 'postgres',
      executor: new PoolExecutor(postgresPool(pool), timeoutMs),
    });
  const mysql = [pool, isRecord(pool) && pool.pool].find(isMysql);
  if (mysql) {
    const connections = mysqlPool(mysql, mysql !== pool);
    return (timeoutMs) => ({
      dialect: 'mysql',
      executor: new PoolExecutor(connections, timeoutMs),
    });
  }
  throw setupError(
    "give a pool of pg or mysql2, or a database of better-sqlite3. A single connection, a URL or an ORM's client will not do.",
  );
}

function isSqlite(pool: unknown): pool is SqliteDatabase {
  return isRecord(pool) && typeof pool.prepare === 'function' && 'inTransaction' in pool;
}

function isPostgres(pool: unknown): pool is PostgresPool {
  return isRecord(pool) && typeof pool.connect === 'function' && 'totalCount' in pool;
}

function isMysql(pool: unknown): pool is MysqlPool {
  return isRecord(pool) && typeof pool.getConnection === 'function' && isRecord(pool.config);
}
