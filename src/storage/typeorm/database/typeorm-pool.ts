import type { DataSource, DataSourceOptions, QueryRunner } from 'typeorm';
import type { ConnectionPool } from '../../tables/running/pool-executor.js';

/** The pool of a MySQL or PostgreSQL DataSource. */
export function poolOf(dataSource: DataSource): ConnectionPool<QueryRunner> {
  return {
    source: dataSource,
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
    release: (runner) => runner.release(),
    begin: (runner, isolation) => runner.startTransaction(isolation),
    commit: (runner) => runner.commitTransaction(),
    // Code that has timed out may have left nested transactions open, and TypeORM rolls back one at a time.
    async rollBack(runner) {
      while (runner.isTransactionActive) await runner.rollbackTransaction();
    },
    cutOff(runner, reason) {
      const query = runner.query.bind(runner);
      runner.query = async (...parameters: Parameters<QueryRunner['query']>) => {
        if (!parameters[0].startsWith('ROLLBACK')) throw reason;
        return (await query(...parameters)) as never;
      };
    },
  };
}

/** TypeORM has `poolSize`, and passes `extra` on to the driver. Both drivers open ten connections by default. */
function poolSizeOf({ poolSize, extra }: DataSourceOptions): number {
  const { connectionLimit, max } = (extra ?? {}) as { connectionLimit?: number; max?: number };
  return connectionLimit || max || poolSize || 10;
}
