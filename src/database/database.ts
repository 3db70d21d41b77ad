import { Logger, type OnApplicationBootstrap } from '@nestjs/common';
import type {
  DataSource,
  EntityTarget,
  ObjectLiteral,
  QueryRunner,
  SelectQueryBuilder,
} from 'typeorm';
import { setupError } from '../options/readers.js';
import type { Settings } from '../options/settings.js';
import { isDeadlock, isMissingTable, SUPPORTED_DRIVERS, type ColumnMetadata } from './dialect.js';
import { falseIfDuplicate, missingEntities, notMigrated } from './failures.js';
import { Statements } from './statements.js';

const DEADLOCK_RETRIES = 3;
const BATCH_ROWS = 500;

/**
 * The app's DataSource, one statement at a time. There are no transactions: every race is settled
 * by a unique index or a conditional write.
 */
export class Database implements OnApplicationBootstrap {
  private readonly required: EntityTarget<ObjectLiteral>[] = [];

  readonly statements: Statements;

  constructor(
    readonly dataSource: DataSource,
    private readonly settings: Pick<Settings, 'databaseTimeoutMs'>,
  ) {
    this.statements = new Statements(dataSource);
    const { type } = dataSource.options;
    if (!SUPPORTED_DRIVERS.includes(type)) {
      throw setupError(
        `the ${type} driver is not supported; use one of ${SUPPORTED_DRIVERS.join(', ')}.`,
      );
    }
  }

  requireEntities(entities: readonly EntityTarget<ObjectLiteral>[], exportName: string): void {
    if (!entities.every((entity) => this.dataSource.hasMetadata(entity))) {
      throw missingEntities(exportName);
    }
    this.required.push(...entities);
  }

  /** It does not stop start-up, since the app may have been started in order to migrate. */
  async onApplicationBootstrap(): Promise<void> {
    try {
      for (const entity of this.required)
        await this.select(entity, 'probe', (query) => query.where('1 = 0'));
    } catch (error) {
      new Logger('Passkey').error((error as Error).message);
    }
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
  ): Promise<Row[]> {
    return this.run(({ manager }) =>
      narrow(manager.createQueryBuilder(entity, alias)).cache(false).getMany(),
    );
  }

  /** Every row, hidden columns too, a batch at a time. */
  async *walk<Row extends { id: string | number }>(entity: EntityTarget<Row>): AsyncGenerator<Row> {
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
  async insert<Row extends ObjectLiteral>(
    entity: EntityTarget<Row>,
    row: Partial<Row>,
  ): Promise<boolean> {
    try {
      await this.run(({ manager }) =>
        manager.createQueryBuilder().insert().into<ObjectLiteral>(entity).values(row).execute(),
      );
      return true;
    } catch (error) {
      return falseIfDuplicate(error);
    }
  }

  /** Gives the number of rows that matched. `where` names columns as the database does. */
  async update<Row extends ObjectLiteral>(
    entity: EntityTarget<Row>,
    changes: Partial<Row>,
    where: string,
    parameters: ObjectLiteral,
  ): Promise<number> {
    const [sql, values] = this.statements.update(entity, changes, where, parameters);
    const { affected } = await this.run((runner) => runner.query(sql, values, true));
    return affected ?? 0;
  }

  /** Deletes by primary key, and gives the number of rows that were there. */
  async delete(
    entity: EntityTarget<ObjectLiteral>,
    ids: readonly (string | number)[],
  ): Promise<number> {
    if (ids.length === 0) return 0;
    const { affected } = await this.run(({ manager }) =>
      manager
        .createQueryBuilder()
        .delete()
        .from(entity)
        .where('id IN (:...ids)', { ids })
        .execute(),
    );
    return affected ?? 0;
  }

  /** Drivers wait for ever on a server that has stopped answering. A late write may still land. */
  run<T>(statement: (runner: QueryRunner) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(
          setupError(`the database did not answer within ${this.settings.databaseTimeoutMs} ms.`),
        );
      }, this.settings.databaseTimeoutMs);
      void this.attempt(statement)
        .then(resolve, reject)
        .finally(() => {
          clearTimeout(timer);
        });
    });
  }

  private async attempt<T>(statement: (runner: QueryRunner) => Promise<T>): Promise<T> {
    for (let retries = 0; ; retries++) {
      const runner = this.dataSource.createQueryRunner('master');
      try {
        return await statement(runner);
      } catch (error) {
        if (isMissingTable(error)) throw notMigrated(error);
        // The loser of a deadlock was rolled back whole, so it can simply run again.
        if (!isDeadlock(error) || retries === DEADLOCK_RETRIES) throw error;
      } finally {
        await runner.release();
      }
    }
  }
}
