import type { DataSource, QueryRunner } from 'typeorm';
import { setupError } from '../../../errors/setup-error.js';
import type { Executor } from '../../tables/executor.js';
import { PoolExecutor } from '../../tables/pool-executor.js';
import { AppTransactions } from './app-transactions.js';
import { dialectOf, SUPPORTED_DRIVERS } from './dialect.js';
import { assertKeepsColumnNames } from './settings-checks.js';
import { SqliteExecutor } from './sqlite-executor.js';
import { poolOf } from './typeorm-pool.js';

/**
 * Holds the app's DataSource, and picks the executor for its database. With TypeORM's `manualInitialization`,
 * the DataSource is not open yet when this class is made, so everything that needs it waits for the first
 * use.
 */
export class Connection {
  private readonly pendingChecks: (() => void)[] = [];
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
    else
      this.pendingChecks.push(() => {
        check(this.source);
      });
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
    for (const check of this.pendingChecks) check();
    return (this.openExecutor =
      dialectOf(this.source.options) === 'sqlite'
        ? new SqliteExecutor(this.source, this.timeoutMs)
        : new PoolExecutor(poolOf(this.source), this.timeoutMs));
  }
}
