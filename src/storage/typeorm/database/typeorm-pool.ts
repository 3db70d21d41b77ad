import type { DataSource, DataSourceOptions, QueryRunner } from 'typeorm';
import { MYSQL2, PG } from '../../../third-party-internals/database-drivers.js';
import type { ConnectionPool } from '../../tables/pool-executor.js';
import { dialectOf } from './dialect.js';

/** The pool of a MySQL or PostgreSQL DataSource. */
export function poolOf(dataSource: DataSource): ConnectionPool<QueryRunner> {
  // With MySQL's `replication`, the driver has a cluster of pools instead.
  const { master, pool } = dataSource.driver as { master?: object; pool?: object };
  return {
    source: master ?? pool ?? dataSource,
    driver: dialectOf(dataSource.options) === 'postgres' ? PG : MYSQL2,
    size: poolSizeOf(dataSource.options),
    async connect() {
      const runner = dataSource.createQueryRunner('master');
      try {
        await runner.connect();
        return runner;
      } catch (error) {
        await runner.release();
        throw error;
      }
    },
    unwrap: (runner) => runner.connect() as Promise<object>,
    ping: (runner) => runner.query('SELECT 1'),
    release: (runner) => runner.release(),
    begin: (runner, isolation) => runner.startTransaction(isolation),
    commit: (runner) => runner.commitTransaction(),
    // The app's code may have left nested transactions open, and TypeORM rolls back one at a time.
    async rollBack(runner) {
      while (runner.isTransactionActive) await runner.rollbackTransaction();
    },
  };
}

/** TypeORM has `poolSize`, and passes `extra` on to the driver. Both drivers open ten connections by default. */
function poolSizeOf({ poolSize, extra }: DataSourceOptions): number {
  const { connectionLimit, max } = (extra ?? {}) as { connectionLimit?: number; max?: number };
  return connectionLimit || max || poolSize || 10;
}
