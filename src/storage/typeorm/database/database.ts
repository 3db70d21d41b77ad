import { Logger, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import type {
  DataSource,
  EntityManager,
  EntityTarget,
  ObjectLiteral,
  SelectQueryBuilder,
} from 'typeorm';
import { setupError } from '../../../errors/setup-error.js';
import { transactionEnded, type AppTransaction, type CommitAction } from './app-transactions.js';
import type { Connection } from './connection.js';
import { dialectOf, isMissingTable, isUnrepresentable, type ColumnMetadata } from './dialect.js';
import type { StatementKind, Work } from './executor.js';
import { falseIfDuplicate, missingEntities, notMigrated } from './setup-errors.js';
import { StatementBuilder, type RowUpdate } from './statement-builder.js';

const BATCH_ROWS = 500;

export interface ReadOptions {
  /** Set it where a write follows that must not miss what another connection has committed. */
  latest?: boolean;
}

/**
 * The app's database, one statement at a time. Every race is settled by a unique index or a conditional
 * write, so no statement needs a lock from an earlier one.
 */
export class Database implements OnApplicationBootstrap, OnApplicationShutdown {
  private readonly required: EntityTarget<ObjectLiteral>[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly transaction?: AppTransaction,
  ) {}

  get dataSource(): DataSource {
    return this.connection.dataSource;
  }

  get statements(): StatementBuilder {
    return new StatementBuilder(this.dataSource);
  }

  /** Whether a statement from the calling code would become part of a transaction of the app. */
  get joinsCallersTransaction(): boolean {
    return !!this.transaction || this.connection.executor.joinsCallersTransaction;
  }

  /** The same database, inside the transaction that this manager is in now. */
  using(manager: EntityManager): Database {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- its successor is not in TypeORM 0.3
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

  /** Runs the action once the app's transaction has committed, or at once if there is none. */
  async afterCommit(action: CommitAction): Promise<void> {
    const { transaction } = this;
    if (!transaction) await action();
    else if (transaction.hasEnded) transaction.afterCommit.push(action);
    // The app may have opened a nested transaction since, whose rollback must drop the action too.
    else this.connection.appTransactions.current(transaction.runner).afterCommit.push(action);
  }

  /** Runs a check of the set-up as soon as the DataSource knows its entities. */
  check(test: (dataSource: DataSource) => void): void {
    this.connection.check(test);
  }

  requireEntities(entities: readonly EntityTarget<ObjectLiteral>[], exportName: string): void {
    this.check((dataSource) => {
      if (!entities.every((entity) => dataSource.hasMetadata(entity)))
        throw missingEntities(exportName);
    });
    this.required.push(...entities);
  }

  /** A missing table does not stop start-up, since the app may have been started in order to migrate. */
  async onApplicationBootstrap(): Promise<void> {
    if (!this.connection.isOpen) return;
    this.connection.open();
    try {
      for (const entity of this.required)
        await this.select(entity, 'probe', (query) => query.where('1 = 0'));
    } catch (error) {
      new Logger('Passkey').error((error as Error).message);
    }
  }

  onApplicationShutdown(): void {
    this.connection.close();
  }

  /** A value as the column stores it, after any transformer. For the parameters of a `where`. */
  toStored(value: unknown, column: ColumnMetadata): unknown {
    return this.dataSource.driver.preparePersistentValue(value, column);
  }

  /** Reads past replicas and the query cache, either of which would delay a revocation. */
  select<Row extends ObjectLiteral>(
    entity: EntityTarget<Row>,
    alias: string,
    narrow: (query: SelectQueryBuilder<Row>) => SelectQueryBuilder<Row>,
    { latest }: ReadOptions = {},
  ): Promise<Row[]> {
    return this.run((runner) => {
      const query = narrow(this.dataSource.createQueryBuilder(entity, alias, runner)).cache(false);
      // A MySQL transaction sees rows as they were at its first read, unless it locks them.
      if (latest && this.isInTransactionOn('mysql')) query.setLock('pessimistic_write');
      return query.getMany();
    });
  }

  /** Gives no rows where the database refused a value that none of its rows could hold. */
  readonly noMatchIfUnrepresentable = (error: unknown): never[] => {
    // On PostgreSQL that error has aborted the app's transaction, and the app must learn of it.
    if (isUnrepresentable(error) && !this.isInTransactionOn('postgres')) return [];
    throw error;
  };

  /** Every row, hidden columns too, a batch at a time. */
  async *scan<Row extends { id: string | number }>(entity: EntityTarget<Row>): AsyncGenerator<Row> {
    const columns = this.dataSource
      .getMetadata(entity)
      .columns.map(({ propertyPath }) => `walked.${propertyPath}`);
    let after: Row['id'] | undefined;
    do {
      const batch = await this.select(entity, 'walked', (query) =>
        query
          .select(columns)
          .where(after === undefined ? '1 = 1' : 'walked.id > :after', { after })
          .orderBy('walked.id')
          .limit(BATCH_ROWS),
      );
      yield* batch;
      after = batch.at(-1)?.id;
    } while (after !== undefined);
  }

  /** False if a unique index already holds one of the row's values. */
  insert<Row extends ObjectLiteral>(
    entity: EntityTarget<Row>,
    row: Partial<Row>,
  ): Promise<boolean> {
    return this.run(async (runner) => {
      const query = this.dataSource
        .createQueryBuilder(runner)
        .insert()
        .into<ObjectLiteral>(entity)
        .values(row);
      if (!this.isInTransactionOn('postgres')) return query.execute().then(() => true);
      // On PostgreSQL any error would abort the app's transaction, so a duplicate must not be one.
      const inserted = await query.orIgnore().returning('id').execute();
      return (inserted.raw as unknown[]).length > 0;
    }, 'write').catch(falseIfDuplicate);
  }

  /** Gives the number of rows that matched. */
  async update(entity: EntityTarget<ObjectLiteral>, update: RowUpdate): Promise<number> {
    const [sql, values] = this.statements.update(entity, [update]);
    const { affected } = await this.run((runner) => runner.query(sql, values, true), 'write');
    return affected ?? 0;
  }

  /** Deletes by primary key, and gives the number of rows that were there. */
  async delete(
    entity: EntityTarget<ObjectLiteral>,
    ids: readonly (string | number)[],
  ): Promise<number> {
    if (ids.length === 0) return 0;
    const { affected } = await this.run(
      (runner) =>
        this.dataSource
          .createQueryBuilder(runner)
          .delete()
          .from(entity)
          .where('id IN (:...ids)', { ids })
          .execute(),
      'write',
    );
    return affected ?? 0;
  }

  /**
   * In the app's transaction a statement has no timeout, since the app could go on to commit it, and is
   * not tried again, since a deadlock rolls the whole transaction back.
   */
  async run<T>(work: Work<T>, kind: StatementKind = 'read'): Promise<T> {
    try {
      return await (this.transaction?.run(work) ?? this.connection.executor.run(work, kind));
    } catch (error) {
      throw isMissingTable(error) ? notMigrated(error) : error;
    }
  }

  private isInTransactionOn(dialect: 'mysql' | 'postgres'): boolean {
    return !!this.transaction && dialectOf(this.dataSource.options) === dialect;
  }
}
