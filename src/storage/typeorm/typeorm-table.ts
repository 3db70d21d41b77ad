import type { EntityTarget, ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import type { InsertRefusal } from '../store.js';
import { insertRefusalOf } from '../tables/database-errors.js';
import type {
  Condition,
  Filter,
  Id,
  RowUpdate,
  Selection,
  StatementKind,
  Table,
} from '../tables/table.js';
import type { Database } from './database/database.js';

type Statement = [sql: string, values: unknown[]];

/** One of the package's tables, through its TypeORM entity. */
export class TypeOrmTable<Row extends ObjectLiteral> implements Table<Row> {
  /** @param findEntity - It is called at each use, because the DataSource may not be open before that. */
  constructor(
    private readonly database: Database,
    private readonly findEntity: () => EntityTarget<Row>,
  ) {}

  select(selection: Selection<Row>): Promise<Row[]> {
    const { where, onlyIf, fields, orderBy, isDescending, limit, latest, lock } = selection;
    const buildQuery = (query: SelectQueryBuilder<Row>) => {
      const names =
        fields === 'all' ? this.metadata.columns.map(({ propertyPath }) => propertyPath) : fields;
      if (names) query.select(names.map((name) => `found.${name}`));
      for (const [index, filter] of where.entries())
        query.andWhere(...this.toWhere(filter, `value${index}`));
      if (onlyIf) {
        let count = 0;
        const bind = (value: unknown) => {
          query.setParameter(`part${(count += 1)}`, value);
          return `:part${count}`;
        };
        query.andWhere(`(${toSql(onlyIf, bind)})`);
      }
      if (orderBy) query.orderBy(`found.${orderBy}`, isDescending ? 'DESC' : 'ASC');
      return query.limit(limit);
    };
    return this.database
      .select(this.findEntity(), 'found', buildQuery, { latest, lock })
      .catch(this.database.noRowsIfValueDoesNotFit);
  }

  insert(row: Partial<Row>): Promise<'stored' | InsertRefusal> {
    return this.database
      .run(async (runner) => {
        const query = this.database.dataSource
          .createQueryBuilder(runner)
          .insert()
          .into<ObjectLiteral>(this.findEntity())
          .values(row);
        if (!this.database.isInTransactionOn('postgres'))
          return query.execute().then(() => 'stored' as const);
        // On PostgreSQL any error aborts the app's transaction, so a duplicate must not cause an error.
        const inserted = await query.orIgnore().returning('id').execute();
        return (inserted.raw as unknown[]).length > 0 ? 'stored' : 'duplicate';
      }, 'write')
      .catch(insertRefusalOf);
  }

  insertAll(rows: Row[]): Promise<'stored' | InsertRefusal> {
    // Inside a transaction no rows are batched, and `insert` knows how to keep that transaction alive.
    if (rows.length === 1 && this.database.isInTransactionOn('postgres'))
      return this.insert(rows[0] as Row);
    return this.database
      .run((runner) => runner.query(...this.insertStatement(rows)), 'autocommit write')
      .then(() => 'stored' as const, insertRefusalOf);
  }

  async update(updates: RowUpdate<Row>[], kind: StatementKind = 'write'): Promise<number> {
    const [sql, values] = this.updateStatement(updates);
    const { affected } = await this.database.run((runner) => runner.query(sql, values, true), kind);
    return affected ?? 0;
  }

  async delete(ids: readonly Id[]): Promise<boolean> {
    if (ids.length === 0) return false;
    const { affected } = await this.database.run(
      (runner) =>
        this.database.dataSource
          .createQueryBuilder(runner)
          .delete()
          .from(this.findEntity())
          .where('id IN (:...ids)', { ids })
          .execute(),
      'write',
    );
    return (affected ?? 0) > 0;
  }

  private insertStatement(rows: Row[]): Statement {
    const { driver, table, columns, values, bind } = this.startStatement();
    const tuples = rows.map((row) =>
      columns.map((column) =>
        bind(driver.preparePersistentValue(row[column.propertyName], column)),
      ),
    );
    const names = columns.map(({ databaseName }) => driver.escape(databaseName));
    return [`INSERT INTO ${table} (${names.join()}) VALUES (${tuples.join('),(')})`, values];
  }

  private updateStatement(updates: RowUpdate<Row>[]): Statement {
    const { driver, table, columns, values, bind } = this.startStatement();
    const isRowOf = ({ ids }: RowUpdate<Row>) => `id IN (${ids.map(bind).join()})`;

    const assignments = columns.flatMap((column) => {
      const name = driver.escape(column.databaseName);
      const newValueOf = ({ changes }: RowUpdate<Row>) =>
        bind(driver.preparePersistentValue(changes[column.propertyName], column));
      const changing = updates.filter(({ changes }) => changes[column.propertyName] !== undefined);
      if (!changing[0]) return [];
      if (updates.length === 1) return `${name} = ${newValueOf(changing[0])}`;
      const cases = changing.map((update) => `WHEN ${isRowOf(update)} THEN ${newValueOf(update)}`);
      return `${name} = CASE ${cases.join(' ')} ELSE ${name} END`;
    });
    const conditions = updates.map((update) =>
      update.onlyIf ? `(${isRowOf(update)} AND ${toSql(update.onlyIf, bind)})` : isRowOf(update),
    );
    return [`UPDATE ${table} SET ${assignments.join()} WHERE ${conditions.join(' OR ')}`, values];
  }

  /** The frequent writes are made from the entity's metadata, which takes far less time than a query builder. */
  private startStatement() {
    const entity = this.findEntity();
    const { dataSource } = this.database;
    const { driver } = dataSource;
    const { columns } = dataSource.getMetadata(entity);
    const values: unknown[] = [];
    const bind = (value: unknown) => driver.createParameter('', values.push(value) - 1);
    return { driver, table: this.database.tableOf(entity), columns, values, bind };
  }

  private get metadata() {
    return this.database.dataSource.getMetadata(this.findEntity());
  }

  private toWhere(
    [field, operator, value]: Filter<Row>,
    parameter: string,
  ): [string, ObjectLiteral] {
    if (operator !== 'in')
      return [`found.${field} ${operator} :${parameter}`, { [parameter]: value }];
    const column = this.metadata.findColumnWithPropertyName(field);
    const stored = value.map((item) => (column ? this.database.toStored(item, column) : item));
    // `IN (NULL)` matches no row.
    return [
      `found.${field} IN (:...${parameter})`,
      { [parameter]: stored.length > 0 ? stored : [null] },
    ];
  }
}

function toSql({ parts, values }: Condition, bind: (value: unknown) => string): string {
  return parts.map((part, index) => (index === 0 ? part : bind(values[index - 1]) + part)).join('');
}
