import type { EntityTarget, ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import type { InsertRefusal } from '../store.js';
import { insertRefusalOf } from '../tables/database-errors.js';
import type { Filter, Id, RowUpdate, Selection, StatementKind, Table } from '../tables/table.js';
import type { Database } from './database/database.js';
import { toSql } from './database/statement-builder.js';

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
      .run(
        (runner) => runner.query(...this.database.statements.insert(this.findEntity(), rows)),
        'autocommit write',
      )
      .then(() => 'stored' as const, insertRefusalOf);
  }

  async update(updates: RowUpdate<Row>[], kind: StatementKind = 'write'): Promise<number> {
    const [sql, values] = this.database.statements.update(this.findEntity(), updates);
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
