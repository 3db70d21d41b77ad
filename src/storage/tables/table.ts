import type { InsertRefusal, ReadOptions } from '../store.js';
import type { Rows, TableKind } from './table-definitions.js';

// The TypeORM storage and the SQL storage keep the same tables. So the stores are written once, on top of
// the two interfaces in this file. Each storage implements only these.

export type Id = string | number;

/** A test of one field. The value is given as the row has it, and the table converts it. */
export type Filter<Row> =
  | [field: keyof Row & string, operator: 'in', values: readonly Id[]]
  | [field: keyof Row & string, operator: '<' | '>', value: Id];

export interface Selection<Row> extends ReadOptions {
  /** A row must pass all of these. With an empty list for `in`, the query still runs, and finds nothing. */
  where: Filter<Row>[];
  onlyIf?: Condition;
  /** Without this, a row has all fields but the hidden ones, such as a passkey's public key. */
  fields?: (keyof Row & string)[] | 'all';
  orderBy?: keyof Row & string;
  isDescending?: boolean;
  limit?: number;
  /** Locks the rows until the transaction ends. */
  lock?: boolean;
}

/** A piece of SQL, with the names that the database has for the columns. A value stands between two parts. */
export interface Condition {
  parts: readonly string[];
  values: Id[];
}

/** Writes a `Condition` as a tagged template. The values become parameters of the statement. */
export function condition(parts: TemplateStringsArray, ...values: Id[]): Condition {
  return { parts, values };
}

/** Writes conditions, or pieces of one, one after the other. */
export function joined(...pieces: Condition[]): Condition {
  const parts = [''];
  for (const piece of pieces)
    parts.push([parts.pop(), piece.parts[0]].join(' '), ...piece.parts.slice(1));
  return { parts, values: pieces.flatMap(({ values }) => values) };
}

/** The same change to one or more rows. */
export interface RowUpdate<Row> {
  ids: readonly Id[];
  /** A value that is undefined is left as it is. */
  changes: Partial<Row>;
  onlyIf?: Condition;
}

/**
 * What a statement does. On MySQL and PostgreSQL, that decides what happens if it times out.
 *
 * - A `write` runs in a transaction of its own, and is rolled back if its time is up before the COMMIT.
 * - An `autocommit write` has no transaction, which saves two round trips. So it may still take effect after
 * its caller got a timeout. It is used only where a late write lets nobody in: to spend a nonce, to record
 * the use of a passkey, and to store a token that nobody has received.
 */
export type StatementKind = 'read' | 'write' | 'autocommit write';

export interface Table<Row> {
  /** Returns no rows if a value does not fit its column, such as text for a numeric `user_id`. */
  select(selection: Selection<Row>): Promise<Row[]>;

  /** If the database generates the id, this writes it into `row`. */
  insert(row: Partial<Row>): Promise<'stored' | InsertRefusal>;

  /** Stores all of the rows or none, as an `autocommit write`. Each must have a value for every column. */
  insertAll(rows: Row[]): Promise<'stored' | InsertRefusal>;

  /** Makes the updates in one statement, and returns how many rows matched. No row may be in two of them. */
  update(updates: RowUpdate<Row>[], kind?: StatementKind): Promise<number>;

  /** Returns whether it deleted any row. */
  delete(ids: readonly Id[]): Promise<boolean>;
}

/** The tables of one realm, and the three queries that join some of them. */
export interface Tables {
  readonly dialect: 'postgres' | 'mysql' | 'sqlite';

  /** Whether a statement from the calling code would become part of a transaction. */
  readonly joinsCallersTransaction: boolean;

  table<Kind extends TableKind>(kind: Kind): Table<Rows[Kind]>;

  /** A row has its `user` if that can be joined. Only a look-up by `credentialHash` needs to load the key. */
  findPasskeys(field: 'id' | 'credentialHash', values: Id[]): Promise<Rows['credentials'][]>;

  /** Each row has its `passkey`, as `findPasskeys` gives it. */
  findTokens(ids: string[]): Promise<Rows['tokens'][]>;

  findSessionDetails(passkeyIds: number[]): Promise<Rows['session_details'][]>;
}

const SCAN_BATCH_SIZE = 500;

/** Returns every row, with its hidden fields too. It loads them in batches. */
export async function* scan<Row extends { id: Id }>(table: Table<Row>): AsyncGenerator<Row> {
  let lastId: Id | undefined;
  do {
    const batch = await table.select({
      where: lastId === undefined ? [] : [['id', '>', lastId]],
      fields: 'all',
      orderBy: 'id',
      limit: SCAN_BATCH_SIZE,
    });
    yield* batch;
    lastId = batch.at(-1)?.id;
  } while (lastId !== undefined);
}
