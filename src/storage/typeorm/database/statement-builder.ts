import type { DataSource, EntityTarget, ObjectLiteral } from 'typeorm';

export type Statement = [sql: string, values: unknown[]];

/** A change to one row. `where` is SQL, and binds its values in the order that it names them. */
export interface RowUpdate {
  id: number;
  changes: ObjectLiteral;
  where: (bind: (value: string | number) => string) => string;
}

/** Writes a login's SQL from the entities' metadata, for a fraction of the query builder's work. */
export class StatementBuilder {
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

  /** Changes several rows, each in its own way, and each only where its own condition holds. */
  updateEach(entity: EntityTarget<ObjectLiteral>, updates: RowUpdate[]): Statement {
    const { driver } = this.dataSource;
    const { table, columns } = this.describe(entity);
    const values: unknown[] = [];
    const bind = (value: unknown) => driver.createParameter('', values.push(value) - 1);
    const assignments = columns.flatMap((column) => {
      const name = driver.escape(column.databaseName);
      const cases = updates
        .filter(({ changes }) => changes[column.propertyName] !== undefined)
        .map(
          ({ id, changes }) =>
            `WHEN ${bind(id)} THEN ${bind(driver.preparePersistentValue(changes[column.propertyName], column))}`,
        );
      return cases.length > 0 ? `${name} = CASE id ${cases.join(' ')} ELSE ${name} END` : [];
    });
    const conditions = updates.map(({ id, where }) => `(id = ${bind(id)} AND ${where(bind)})`);
    return [`UPDATE ${table} SET ${assignments.join()} WHERE ${conditions.join(' OR ')}`, values];
  }

  private describe(entity: EntityTarget<ObjectLiteral>) {
    const { tablePath, columns } = this.dataSource.getMetadata(entity);
    const parts = tablePath.split('.').map((part) => this.dataSource.driver.escape(part));
    return { table: parts.join('.'), columns };
  }
}
