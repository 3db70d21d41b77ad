import type { DataSource, DataSourceOptions, QueryRunner } from 'typeorm';
import { setupError } from '../../../core/errors/setup-error.js';
import { MYSQL2, PG } from '../../tables/internals/database-drivers.js';
import type { Executor } from '../../tables/executor.js';
import { PoolExecutor, type ConnectionPool } from '../../tables/pool-executor.js';
import { AppTransactions } from './app-transactions.js';
import { dialectOf, SUPPORTED_DRIVERS } from './dialect.js';
import { assertKeepsColumnNames } from './settings-checks.js';
import { SqliteExecutor } from './sqlite-executor.js';

/**
 * Holds the app's DataSource, and picks the executor for its database. With TypeORM's `manualInitialization`,
 * the DataSource is not open yet when this class is made, so everything that needs it waits for the first
 * use.
 */
export class Connection {
  private readonly pendingChecks: ((dataSource: DataSource) => void)[] = [];
  private openExecutor?: Executor<QueryRunner>;
  private readonly subscriber = new AppTransactions();

  constructor(
    private readonly source: DataSource,
    private readonly timeoutMs: number,
  ) {
    if (!dialectOf(source.options)) {
      throw setupError(
        `the ${source.options.type} driver is not supported; use one of ${SUPPORTED_DRIVERS.join(', ')}.`,
      );
    }
    assertKeepsColumnNames(source.options.namingStrategy);
    if (this.isOpen) this.open();
  }

  get isOpen(): boolean {
    return this.source.isInitialized;
  }

  get dataSource(): DataSource {
    this.open();
    return this.source;
  }

  get executor(): Executor<QueryRunner> {
    return this.open();
  }

  get appTransactions(): AppTransactions {
    // TypeORM forgets its subscribers when it is initialized again.
    const { subscribers } = this.dataSource;
    if (!subscribers.includes(this.subscriber)) subscribers.push(this.subscriber);
    return this.subscriber;
  }

  /** Runs a check of the app's set-up now or, if the DataSource is not open yet, before its first use. */
  checkSetup(check: (dataSource: DataSource) => void): void {
    if (this.isOpen) check(this.source);
    else this.pendingChecks.push(check);
  }

  close(): void {
    this.openExecutor?.close?.();
  }

  /** Throws if the app has not yet initialized the DataSource, or if a check fails. */
  open(): Executor<QueryRunner> {
    if (this.openExecutor) return this.openExecutor;
    if (!this.isOpen) {
      throw setupError(
        'the DataSource is not initialized. With manualInitialization, call its initialize() before using passkeys.',
      );
    }
    for (const check of this.pendingChecks) check(this.source);
    return (this.openExecutor =
      dialectOf(this.source.options) === 'sqlite'
        ? new SqliteExecutor(this.source, this.timeoutMs)
        : new PoolExecutor(poolOf(this.source), this.timeoutMs));
  }
}

/** The pool of a MySQL or PostgreSQL DataSource. */
function poolOf(dataSource: DataSource): ConnectionPool<QueryRunner> {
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
