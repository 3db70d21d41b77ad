import { AsyncResource } from 'node:async_hooks';
import { Turns } from '../../core/waiting/turns.js';
import type { PasskeyStorageOptions } from '../passkey-storage.js';
import type { InsertRefusal } from '../store.js';
import type { Id, RowUpdate, Table, Tables } from './table.js';

const MAX_BATCH_SIZE = 100;

export type StatementOptions = Pick<PasskeyStorageOptions, 'shareStatements' | 'databaseTimeoutMs'>;

/**
 * Runs the frequent statements of logins and guarded requests. Calls that arrive in the same turn of the
 * event loop share one statement. That statement starts only after all of them have arrived, so nobody gets
 * an old row.
 */
export class BatchedQueries {
  private readonly turnsOfRows: Turns;

  constructor(
    private readonly tables: Tables,
    private readonly options: StatementOptions,
  ) {
    this.turnsOfRows = new Turns(options.databaseTimeoutMs, 'an earlier write to the same passkey');
  }

  /**
   * A call inside the app's transaction runs alone. If it shared, a rollback would undo other callers'
   * writes.
   */
  private readonly canBatch = () =>
    this.options.shareStatements && !this.tables.joinsCallersTransaction;

  /**
   * Runs one write to a passkey at a time. If its row is locked, the writes of that one user would otherwise take every
   * connection, and hold up each statement that they share.
   */
  inTurn<T>(passkeyId: number, write: () => Promise<T>): Promise<T> {
    return this.tables.joinsCallersTransaction ? write() : this.turnsOfRows.run(passkeyId, write);
  }

  /** Makes a function that finds a row by a unique field. */
  finder<Row, Field extends keyof Row>(
    field: Field,
    findAll: (values: Row[Field][]) => Promise<Row[]>,
  ): (value: Row[Field]) => Promise<Row | undefined> {
    return batched(async (values: Row[Field][]) => {
      const sharedRows = await findAll(values);
      return values.map(async (value, index) => {
        // Callers may change the objects that they get. So if two ask for the same row, the second loads it
        // again.
        const isFirstToAsk = values.indexOf(value) === index;
        const rows = isFirstToAsk ? sharedRows : await findAll([value]);
        return rows.find((row) => row[field] === value);
      });
    }, this.canBatch);
  }

  /** Makes a function that inserts a row. The row must have a value for every column. */
  inserter<Row>(table: Table<Row>): (row: Row) => Promise<'stored' | InsertRefusal> {
    return batched(async (rows: Row[]) => {
      const outcome = await table.insertAll(rows);
      // If the database refuses one row, it stores none. Each row is then inserted alone, to find out which
      // it was.
      return rows.map(async (row) =>
        outcome === 'stored' || rows.length === 1 ? outcome : table.insertAll([row]),
      );
    }, this.canBatch);
  }

  /**
   * Makes a function that updates one row if it meets a condition, and tells whether it did.
   *
   * An update may run twice, so its `onlyIf` must still match after the first run. The reason is that a
   * batched UPDATE reports only how many rows matched. If some did not, each update runs again alone, to find
   * out which.
   */
  updater<Row>(table: Table<Row>): (update: RowUpdate<Row> & { ids: [Id] }) => Promise<boolean> {
    const updateAll = async (updates: RowUpdate<Row>[]) =>
      (await table.update(updates, 'autocommit write')) === updates.length;

    return batched(async (updates: RowUpdate<Row>[]) => {
      const areForDifferentRows = new Set(updates.map(({ ids }) => ids[0])).size === updates.length;
      const haveAllMatched =
        updates.length > 1 && areForDifferentRows && (await updateAll(updates));
      return updates.map(async (update) => haveAllMatched || updateAll([update]));
    }, this.canBatch);
  }
}

/**
 * Turns a function that handles a list of items into one that takes a single item. Items that arrive in the
 * same turn of the event loop are handled together.
 *
 * @param handleAll - Returns one promise for each item, in the same order, so that each item can fail on its
 * own.
 * @param canBatch - If it returns false, the caller's item is handled at once, and alone.
 */
function batched<Item, Outcome>(
  handleAll: (items: Item[]) => Promise<Promise<Outcome>[]>,
  canBatch: () => boolean,
): (item: Item) => Promise<Outcome> {
  // Without this binding, a batch would run with the AsyncLocalStorage of whichever request came first.
  const handleOutsideRequest = AsyncResource.bind(handleAll);
  let openBatch: { items: Item[]; outcomes: Promise<Promise<Outcome>[]> } | undefined;

  return async (item) => {
    if (!canBatch()) return (await handleAll([item]))[0] as Promise<Outcome>;
    if (!openBatch || openBatch.items.length === MAX_BATCH_SIZE) {
      const items: Item[] = [];
      const outcomes = new Promise(setImmediate).then(() => {
        if (openBatch?.items === items) openBatch = undefined;
        return handleOutsideRequest(items);
      });
      openBatch = { items, outcomes };
    }
    const index = openBatch.items.push(item) - 1;
    return (await openBatch.outcomes)[index] as Promise<Outcome>;
  };
}
