import type { DataSource, EntityTarget, ObjectLiteral } from 'typeorm';
import type { Condition, RowUpdate } from '../../tables/table.js';

export type Statement = [sql: string, values: unknown[]];

type Update = RowUpdate<ObjectLiteral>;

/**
 * Writes INSERT and UPDATE statements from an entity's metadata. This takes far less time than a query
 * builder.
 */
export class StatementBuilder {
  constructor(private readonly dataSource: DataSource) {}

  /** Every row must have a value for every column. */
  insert(entity: EntityTarget<ObjectLiteral>, rows: ObjectLiteral[]): Statement {
    const { driver } = this.dataSource;
    const { table, columns, values, bind } = this.startStatement(entity);
    const tuples = rows.map((row) =>
      columns.map((column) =>
        bind(driver.preparePersistentValue(row[column.propertyName], column)),
      ),
    );
    const names = columns.map(({ databaseName }) => driver.escape(databaseName));
    return [`INSERT INTO ${table} (${names.join()}) VALUES (${tuples.join('),(')})`, values];
  }

  /** One statement that makes all of these updates. No row may be in two of them. */
  update(entity: EntityTarget<ObjectLiteral>, updates: Update[]): Statement {
    const { driver } = this.dataSource;
    const { table, columns, values, bind } = this.startStatement(entity);
    const isRowOf = ({ ids }: Update) => `id IN (${ids.map(bind).join()})`;

    const assignments = columns.flatMap((column) => {
      const name = driver.escape(column.databaseName);
      const newValueOf = ({ changes }: Update) =>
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

  /** The name of an entity's table, with its schema, as a statement must have it. */
  tableOf(entity: EntityTarget<ObjectLiteral>): string {
    const parts = this.dataSource.getMetadata(entity).tablePath.split('.');
    return parts.map((part) => this.dataSource.driver.escape(part)).join('.');
  }

  private startStatement(entity: EntityTarget<ObjectLiteral>) {
    const { driver } = this.dataSource;
    const { columns } = this.dataSource.getMetadata(entity);
    const values: unknown[] = [];
    const bind = (value: unknown) => driver.createParameter('', values.push(value) - 1);
    return { table: this.tableOf(entity), columns, values, bind };
  }
}

export function toSql({ parts, values }: Condition, bind: (value: unknown) => string): string {
  return parts.map((part, index) => (index === 0 ? part : bind(values[index - 1]) + part)).join('');
}
