import { Logger, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import type {
  DataSource,
  EntityManager,
  EntityMetadata,
  EntityTarget,
  ObjectLiteral,
  QueryRunner,
  SelectQueryBuilder,
} from 'typeorm';
import { setupError } from '../../../core/errors/setup-error.js';
import type { ReadOptions } from '../../store.js';
import { isMissingTable, isValueThatDoesNotFit } from '../../tables/database-errors.js';
import { transactionEnded, type CommitAction } from '../../tables/executor.js';
import type { StatementKind } from '../../tables/table.js';
import { findEntityOfTable } from '../entities/define-entity.js';
import type { AppTransaction } from './app-transactions.js';
import type { Connection } from './connection.js';
import { dialectOf, type ColumnMetadata } from './dialect.js';
import { assertDriverSettingsFit } from './settings-checks.js';
import { missingEntities, notMigrated } from './setup-errors.js';

export interface SelectOptions extends ReadOptions {
  /** Locks the rows until the transaction ends. */
  lock?: boolean;
}

/**
 * Runs the stores' statements on the app's database, and hides the differences between MySQL, PostgreSQL and
 * SQLite.
 */
export class Database implements OnApplicationBootstrap, OnApplicationShutdown {
  private readonly requiredEntities: EntityTarget<ObjectLiteral>[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly transaction?: AppTransaction,
  ) {}

  get dataSource(): DataSource {
    return this.connection.dataSource;
  }

  /** Whether a statement from the calling code would become part of a transaction of the app. */
  get joinsCallersTransaction(): boolean {
    return !!this.transaction || this.connection.executor.joinsCallersTransaction;
  }

  /** The same database, working inside the transaction that this manager is in now. */
  using(manager: EntityManager): Database {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- TypeORM 0.3 does not have its replacement
    const dataSource = (manager as Partial<EntityManager> | undefined)?.connection;
    if (!dataSource)
      throw setupError('using() needs an EntityManager, such as that of dataSource.transaction().');
    if (dataSource !== this.dataSource)
      throw setupError(
        'using() was given a manager of another DataSource than that of the module.',
      );
    const { queryRunner } = manager;
    if (queryRunner?.isReleased) throw transactionEnded();
    const transaction = queryRunner?.isTransactionActive
      ? this.connection.appTransactions.current(queryRunner)
      : undefined;
    return new Database(this.connection, transaction);
  }

  /** Runs `work` in a new transaction. Pass its manager to `using`. */
  startTransaction<T>(work: (manager: EntityManager) => Promise<T>, userId?: string): Promise<T> {
    return this.connection.executor.transaction(({ manager }) => work(manager), userId);
  }

  /** Runs the action after the app's transaction has committed, or at once if there is no transaction. */
  async afterCommit(action: CommitAction): Promise<void> {
    const { transaction } = this;
    if (!transaction) await action();
    else if (transaction.hasEnded) transaction.afterCommit.push(action);
    // The app may have opened a nested transaction since `using`. A rollback of that one must drop the action
    // too.
    else this.connection.appTransactions.current(transaction.connection).afterCommit.push(action);
  }

  /** Runs a check of the app's set-up as soon as the DataSource knows its entities. */
  checkSetup(check: (dataSource: DataSource) => void): void {
    this.connection.checkSetup(check);
  }

  /** Stops start-up if the DataSource lacks these entities. The error tells the app to add `exportName`. */
  requireEntities(entities: readonly EntityTarget<ObjectLiteral>[], exportName: string): void {
    this.checkSetup((dataSource) => {
      if (!entities.every((entity) => dataSource.hasMetadata(entity)))
        throw missingEntities(exportName);
    });
    this.requiredEntities.push(...entities);
  }

  /**
   * Logs a missing table. That does not stop start-up, because the app may have been started to run
   * migrations.
   */
  async onApplicationBootstrap(): Promise<void> {
    if (!this.connection.isOpen) return;
    this.connection.open();
    try {
      for (const entity of this.requiredEntities)
        await this.select(entity, 'probe', (query) => query.where('1 = 0'));
    } catch (error) {
      new Logger('Passkey').error((error as Error).message);
    }
    await assertDriverSettingsFit(this.dataSource, (sql, values) =>
      this.run((runner) => runner.query(sql, values)),
    );
  }

  onApplicationShutdown(): void {
    this.connection.close();
  }

  /** Converts a value to the form in which the column stores it. Use it for the parameters of a `where`. */
  toStored(value: unknown, column: ColumnMetadata): unknown {
    return this.dataSource.driver.preparePersistentValue(value, column);
  }

  /** The name of an entity's table, with its schema, as a statement must have it. */
  tableOf(entity: EntityTarget<ObjectLiteral>): string {
    const { dataSource } = this;
    const parts = dataSource.getMetadata(entity).tablePath.split('.');
    return parts.map((part) => dataSource.driver.escape(part)).join('.');
  }

  entityOfTable(name: string): EntityMetadata['target'] {
    const found = findEntityOfTable(this.dataSource, name);
    if (!found) throw setupError(`the DataSource has no entity for ${name}.`);
    return found.target;
  }

  /**
   * Reads from the primary database. A replica or the query cache could still show a token that was revoked.
   */
  select<Row extends ObjectLiteral>(
    entity: EntityTarget<Row>,
    alias: string,
    buildQuery: (query: SelectQueryBuilder<Row>) => SelectQueryBuilder<Row>,
    { latest, lock }: SelectOptions = {},
  ): Promise<Row[]> {
    return this.run((runner) => {
      const query = buildQuery(this.dataSource.createQueryBuilder(entity, alias, runner)).cache(
        false,
      );
      // A MySQL transaction sees rows as they were at its first read, unless it locks them.
      if ((latest || lock) && this.isInTransactionOn('mysql')) query.setLock('pessimistic_write');
      // SQLite needs no lock, because it runs one transaction at a time.
      if (lock && this.isInTransactionOn('postgres')) query.setLock('pessimistic_write');
      return query.getMany();
    });
  }

  /**
   * An error handler for `select`. Some databases fail a search for a value that the column could not hold,
   * such as an emoji in a latin1 column. No row can match such a value, so this turns that error into an
   * empty result.
   */
  readonly noRowsIfValueDoesNotFit = (error: unknown): never[] => {
    // On PostgreSQL the error has aborted the app's transaction, and the app must be told.
    if (isValueThatDoesNotFit(error) && !this.isInTransactionOn('postgres')) return [];
    throw error;
  };

  /**
   * Every statement goes through this method. Normally the executor runs it, with a timeout, and tries it
   * again after a deadlock. Inside the app's transaction it gets neither: the app could still commit a
   * statement that has timed out, and a deadlock rolls back the whole transaction.
   */
  async run<T>(
    work: (runner: QueryRunner) => Promise<T>,
    kind: StatementKind = 'read',
  ): Promise<T> {
    try {
      return await (this.transaction?.run(work) ?? this.connection.executor.run(work, kind));
    } catch (error) {
      throw isMissingTable(error) ? notMigrated(error) : error;
    }
  }

  isInTransactionOn(dialect: 'mysql' | 'postgres'): boolean {
    return !!this.transaction && dialectOf(this.dataSource.options) === dialect;
  }
}
