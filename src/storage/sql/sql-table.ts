import { sql, type Expression, type RawBuilder, type SqlBool } from 'kysely';
import type { InsertRefusal } from '../store.js';
import { insertRefusalOf, isValueThatDoesNotFit } from '../tables/database-errors.js';
import type {
  Condition,
  Filter,
  Id,
  RowUpdate,
  Selection,
  StatementKind,
  Table,
} from '../tables/table.js';
import type { SqlDatabase } from './sql-database.js';
import type { TableLayout } from './table-layout.js';

/** One of the package's tables, through Kysely. */
export class SqlTable<Row> implements Table<Row> {
  constructor(
    private readonly database: SqlDatabase,
    private readonly layout: TableLayout<Row>,
  ) {}

  async select(selection: Selection<Row>): Promise<Row[]> {
    const { where, onlyIf, fields, orderBy, isDescending, limit, lock } = selection;
    const { database, layout } = this;
    const wanted = fields === 'all' ? layout.allFields : (fields ?? layout.visibleFields);
    let query = database.builder
      .selectFrom(layout.name)
      .select(wanted.map((field) => layout.columnOf(field)));
    for (const filter of where) query = query.where(this.toExpression(filter));
    if (onlyIf) query = query.where(toSql(onlyIf));
    if (orderBy) query = query.orderBy(layout.columnOf(orderBy), isDescending ? 'desc' : 'asc');
    if (limit) query = query.limit(limit);
    // SQLite needs no lock, because it runs one transaction at a time. `latest` needs none either, as every
    // transaction of this storage is READ COMMITTED.
    if (lock && database.dialect !== 'sqlite') query = query.forUpdate();
    try {
      const { rows } = await database.run(query.compile());
      return rows.map((row) => layout.toRow(row, wanted));
    } catch (error) {
      // On PostgreSQL the error has aborted the transaction, and the caller must be told.
      if (isValueThatDoesNotFit(error) && !database.isInTransactionOn('postgres')) return [];
      throw error;
    }
  }

  async insert(row: Partial<Row>): Promise<'stored' | InsertRefusal> {
    const { database, layout } = this;
    let query = database.builder.insertInto(layout.name).values(layout.toStoredRow(row));
    // On PostgreSQL any error aborts a transaction, so a duplicate must not cause an error.
    if (database.dialect === 'postgres')
      query = query.onConflict((conflict) => conflict.doNothing());
    const statement =
      database.dialect === 'mysql' ? query.compile() : query.returning('id').compile();
    try {
      const { rows, affected, insertId } = await database.run(statement, 'write');
      if (affected === 0) return 'duplicate';
      if (layout.hasGeneratedId) Object.assign(row, { id: Number(insertId ?? rows[0]?.id) });
      return 'stored';
    } catch (error) {
      return insertRefusalOf(error);
    }
  }

  async insertAll(rows: Row[]): Promise<'stored' | InsertRefusal> {
    const { database, layout } = this;
    // Inside a transaction no rows are batched, and `insert` knows how to keep that transaction alive.
    if (rows.length === 1 && database.isInTransactionOn('postgres'))
      return this.insert(rows[0] as Row);
    const query = database.builder
      .insertInto(layout.name)
      .values(rows.map((row) => layout.toStoredRow(row)));
    return database
      .run(query.compile(), 'autocommit write')
      .then(() => 'stored' as const, insertRefusalOf);
  }

  async update(updates: RowUpdate<Row>[], kind: StatementKind = 'write'): Promise<number> {
    const query = this.database.builder
      .updateTable(this.layout.name)
      .set(this.assignmentsOf(updates))
      .where((builder) => builder.or(updates.map(matchesUpdate)));
    return (await this.database.run(query.compile(), kind)).affected;
  }

  async delete(ids: readonly Id[]): Promise<boolean> {
    if (ids.length === 0) return false;
    const query = this.database.builder.deleteFrom(this.layout.name).where(hasId(ids));
    return (await this.database.run(query.compile(), 'write')).affected > 0;
  }

  private toExpression([field, operator, value]: Filter<Row>): Expression<SqlBool> {
    const column = sql.ref(this.layout.columnOf(field));
    if (operator !== 'in') return sql`${column} ${sql.raw(operator)} ${value}`;
    const stored = value.map((item) => this.layout.toStored(field, item));
    // `IN (NULL)` matches no row.
    return sql`${column} IN (${sql.join(stored.length > 0 ? stored : [null])})`;
  }

  /** The new value of each column. With several updates, a CASE picks the value by the row's id. */
  private assignmentsOf(updates: RowUpdate<Row>[]): Record<string, unknown> {
    const cases: Record<string, RawBuilder<unknown>[]> = {};
    for (const { ids, changes } of updates) {
      const stored = this.layout.toStoredRow(changes);
      if (updates.length === 1) return stored;
      for (const [column, value] of Object.entries(stored))
        (cases[column] ??= []).push(sql`WHEN ${hasId(ids)} THEN ${value}`);
    }
    return Object.fromEntries(
      Object.entries(cases).map(([column, branches]) => [
        column,
        sql`CASE ${sql.join(branches, sql` `)} ELSE ${sql.ref(column)} END`,
      ]),
    );
  }
}

function toSql({ parts, values }: Condition): Expression<SqlBool> {
  return sql`(${sql(Object.assign([...parts], { raw: parts }), ...values)})`;
}

function hasId(ids: readonly Id[]): Expression<SqlBool> {
  return sql`id IN (${sql.join(ids)})`;
}

function matchesUpdate({ ids, onlyIf }: RowUpdate<unknown>): Expression<SqlBool> {
  return onlyIf ? sql`(${hasId(ids)} AND ${toSql(onlyIf)})` : hasId(ids);
}
