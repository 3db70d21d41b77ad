import type { DataSource, EntityTarget, ObjectLiteral } from 'typeorm';

export type Statement = [sql: string, values: unknown[]];

/** Writes a login's SQL from the entities' metadata, for a fraction of the query builder's work. */
export class Statements {
  constructor(private readonly dataSource: DataSource) {}

  /** Every row must have every column. */
  insert(entity: EntityTarget<ObjectLiteral>, rows: ObjectLiteral[]): Statement {
    const { driver } = this.dataSource;
    const { table, columns } = this.describe(entity);
    const values: unknown[] = [];
    const tuples = rows.map((row) =>
      columns.map((column) => {
        values.push(driver.preparePersistentValue(row[column.propertyName], column));
        return driver.createParameter('', values.length - 1);
      }),
    );
    const names = columns.map(({ databaseName }) => driver.escape(databaseName));
    return [`INSERT INTO ${table} (${names.join()}) VALUES (${tuples.join('),(')})`, values];
  }

  /** `where` names columns as the database does. */
  update(
    entity: EntityTarget<ObjectLiteral>,
    changes: ObjectLiteral,
    where: string,
    parameters: ObjectLiteral,
  ): Statement {
    const { driver } = this.dataSource;
    const { table, columns } = this.describe(entity);
    const all = { ...parameters };
    const assignments = columns
      .filter(({ propertyName }) => changes[propertyName] !== undefined)
      .map((column) => {
        all[`new_${column.databaseName}`] = driver.preparePersistentValue(
          changes[column.propertyName],
          column,
        ) as unknown;
        return `${driver.escape(column.databaseName)} = :new_${column.databaseName}`;
      });
    const sql = `UPDATE ${table} SET ${assignments.join()} WHERE ${where}`;
    // TypeORM 0.3 wants a third argument.
    return Reflect.apply(driver.escapeQueryWithParameters.bind(driver), undefined, [
      sql,
      all,
      {},
    ]) as Statement;
  }

  private describe(entity: EntityTarget<ObjectLiteral>) {
    const { tablePath, columns } = this.dataSource.getMetadata(entity);
    const parts = tablePath.split('.').map((part) => this.dataSource.driver.escape(part));
    return { table: parts.join('.'), columns };
  }
}
