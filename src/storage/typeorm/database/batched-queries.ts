import type { EntityTarget, FindOptionsRelations, ObjectLiteral } from 'typeorm';
import type { InsertRefusal } from '../../passkey-storage.js';
import { prepareSelect } from '../internals/prepared-select.js';
import { batched } from './batch.js';
import type { Database } from './database.js';
import { insertRefusalOf } from './dialect.js';
import type { RowUpdate } from './statement-builder.js';

/**
 * Runs the frequent statements of logins and guarded requests. Calls that arrive in the same turn of the
 * event loop share one statement. That statement starts only after all of them have arrived, so nobody gets
 * an old row.
 */
export class BatchedQueries {
  constructor(
    private readonly database: Database,
    private readonly isEnabled: boolean,
  ) {}

  /**
   * A call inside the app's transaction runs alone. If it shared, a rollback would undo other callers'
   * writes.
   */
  private readonly canBatch = () => this.isEnabled && !this.database.joinsCallersTransaction;

  /** Makes a function that finds a row by a unique property. */
  finder<Row extends ObjectLiteral, Property extends keyof Row & string>(
    entity: EntityTarget<Row>,
    property: Property,
    {
      relations,
      hiddenColumns = [],
    }: { relations: () => FindOptionsRelations<Row>; hiddenColumns?: string[] },
  ): (value: Row[Property]) => Promise<Row | undefined> {
    const prepare = () =>
      prepareSelect(
        this.database.dataSource
          .createQueryBuilder(entity, 'found')
          .setFindOptions({ relations: relations(), relationLoadStrategy: 'join' })
          .addSelect(hiddenColumns.map((hidden) => `found.${hidden}`))
          .where(`found.${property} IN (:...values)`)
          .cache(false),
      );
    // The query is prepared at its first use, because the DataSource may not be initialized before that.
    let select: ReturnType<typeof prepare> | undefined;
    const findAll = (values: Row[Property][]) =>
      this.database.run((runner) => (select ??= prepare())(runner, { values }));

    return batched(async (values: Row[Property][]) => {
      const sharedRows = await findAll(values);
      return values.map(async (value, index) => {
        // Callers may change the objects that they get. So if two ask for the same row, the second loads it
        // again.
        const isFirstToAsk = values.indexOf(value) === index;
        const rows = isFirstToAsk ? sharedRows : await findAll([value]);
        return rows.find((row) => row[property] === value);
      });
    }, this.canBatch);
  }

  /** Makes a function that inserts a row. The row must have a value for every column. */
  inserter<Row extends ObjectLiteral>(
    entity: EntityTarget<Row>,
  ): (row: Pick<Row, keyof Row>) => Promise<'stored' | InsertRefusal> {
    const insertAll = (rows: Row[]) =>
      this.database
        .run(
          (runner) => runner.query(...this.database.statements.insert(entity, rows)),
          'autocommit write',
        )
        .then(() => 'stored' as const, insertRefusalOf);

    return batched(async (rows: Row[]) => {
      const outcome = await insertAll(rows);
      // If the database refuses one row, it stores none. Each row is then inserted alone, to find out which
      // it was.
      return rows.map(async (row) =>
        outcome === 'stored' || rows.length === 1 ? outcome : insertAll([row]),
      );
    }, this.canBatch);
  }

  /**
   * Makes a function that updates one row if it meets a condition, and tells whether it did.
   *
   * An update may run twice, so its `where` must still match after the first run. The reason is that a
   * batched UPDATE reports only how many rows matched. If some did not, each update runs again alone, to find
   * out which.
   */
  updater(
    entity: EntityTarget<ObjectLiteral>,
  ): (update: RowUpdate & { ids: [number] }) => Promise<boolean> {
    const updateAll = async (updates: RowUpdate[]) => {
      const [sql, values] = this.database.statements.update(entity, updates);
      const { affected } = await this.database.run(
        (runner) => runner.query(sql, values, true),
        'autocommit write',
      );
      return affected === updates.length;
    };

    return batched(async (updates: RowUpdate[]) => {
      const areForDifferentRows = new Set(updates.map(({ ids }) => ids[0])).size === updates.length;
      const haveAllMatched =
        updates.length > 1 && areForDifferentRows && (await updateAll(updates));
      return updates.map(async (update) => haveAllMatched || updateAll([update]));
    }, this.canBatch);
  }
}
