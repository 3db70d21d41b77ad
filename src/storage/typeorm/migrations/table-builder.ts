import {
  Table,
  type DataSource,
  type EntityMetadata,
  type QueryRunner,
  type TableColumnOptions,
  type TableForeignKeyOptions,
  type TableOptions,
} from 'typeorm';
import { setupError } from '../../../core/errors/setup-error.js';
import { tableName, type TableKind } from '../../tables/table-definitions.js';
import { mysqlCollationOf } from '../database/dialect.js';
import { findEntityOfTable } from '../entities/define-entity.js';

const DROP_VARIABLE = 'PASSKEY_DANGEROUSLY_DROP_TABLES';

/**
 * Lets a migration describe its tables once, in a way that works for every driver, table prefix and naming
 * strategy.
 */
export class TableBuilder {
  private readonly dataSource: DataSource;

  constructor(
    private readonly runner: QueryRunner,
    private readonly realm?: string,
  ) {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- its successor is not in TypeORM 0.3
    this.dataSource = runner.connection;
  }

  column(
    name: string,
    type: 'varchar' | 'text' | 'int' | 'bigint' | 'boolean',
    options: Partial<TableColumnOptions> = {},
  ): TableColumnOptions {
    return {
      name,
      type: this.dataSource.driver.normalizeType({ type }),
      ...options,
    };
  }

  varchar(
    name: string,
    length: number,
    options: Partial<TableColumnOptions> = {},
  ): TableColumnOptions {
    return this.column(name, 'varchar', { length: String(length), ...options });
  }

  /** The `user_id` column. It gets the same type as the primary column of the app's user entity. */
  userColumn(table: TableKind): Promise<TableColumnOptions> {
    return this.keyColumn(table, 'user_id');
  }

  /** A column that may be a foreign key. It gets the same type as the column that it refers to. */
  async keyColumn(
    table: TableKind,
    name: string,
    options: Partial<TableColumnOptions> = {},
  ): Promise<TableColumnOptions> {
    const { driver } = this.dataSource;
    const column = this.entity(table).findColumnWithDatabaseName(name);
    if (!column) throw setupError(`${tableName(table, this.realm)} has no ${name} column.`);
    const { unsigned, charset, collation, precision, scale, referencedColumn: key } = column;
    // MySQL demands that a foreign key has the same collation as the column that it refers to. That column
    // may inherit its collation from its table, without the entity knowing, so the database is asked.
    const actual = key && (await mysqlCollationOf(this.runner, key, this.dataSource.options));
    return {
      name,
      type: driver.normalizeType(column),
      length: driver.getColumnLength(column),
      unsigned,
      ...(actual ? { collation: actual } : { charset, collation }),
      precision,
      scale,
      ...options,
    };
  }

  /** The foreign key to the app's user entity. The list is empty if the app has a user provider. */
  userForeignKeys(table: TableKind): TableForeignKeyOptions[] {
    const keys = this.entity(table).foreignKeys.filter((key) =>
      key.columnNames.includes('user_id'),
    );
    return keys.map((key) =>
      cascade('user_id', key.referencedEntityMetadata, key.referencedColumnNames),
    );
  }

  foreignKey(column: string, table: TableKind): TableForeignKeyOptions {
    return cascade(column, this.entity(table), ['id']);
  }

  /**
   * Skips a table that already exists. MySQL cannot roll back a migration that failed half-way, so it must be
   * able to run again.
   */
  async create(table: TableKind, options: Omit<TableOptions, 'name'>): Promise<void> {
    const { tablePath: name, schema, database } = this.entity(table);
    await this.runner.createTable(new Table({ name, schema, database, ...options }), true);
  }

  /**
   * Refuses to go on if the table has rows. A `down` must call this before it drops anything, because MySQL
   * cannot undo a drop.
   */
  async assertSafeToDrop(table: TableKind, contents: string): Promise<void> {
    const { tablePath, target } = this.entity(table);
    if (process.env[DROP_VARIABLE]?.trim() === '1' || !(await this.runner.hasTable(tablePath)))
      return;
    const query = this.dataSource.createQueryBuilder(target, 'held', this.runner);
    if (!(await query.select('held.id').limit(1).cache(false).getRawOne())) return;
    throw setupError(
      `reverting this migration would drop ${tablePath}, which holds ${contents}. ` +
        'To revert an earlier migration of your own, skip this one with "migration:revert --fake"; it is safe to run again. ' +
        `To destroy them, set ${DROP_VARIABLE}=1.`,
    );
  }

  async drop(table: TableKind): Promise<void> {
    await this.runner.dropTable(this.entity(table).tablePath, true);
  }

  private entity(table: TableKind): EntityMetadata {
    const name = tableName(table, this.realm);
    const entity = findEntityOfTable(this.dataSource, name);
    if (!entity)
      throw setupError(
        `migrating ${name} needs its entity; add the package's entities to this DataSource.`,
      );
    return entity;
  }
}

function cascade(
  column: string,
  parent: EntityMetadata,
  referencedColumnNames: string[],
): TableForeignKeyOptions {
  return {
    columnNames: [column],
    referencedTableName: parent.tablePath,
    referencedSchema: parent.schema,
    referencedDatabase: parent.database,
    referencedColumnNames,
    onDelete: 'CASCADE',
    onUpdate: 'NO ACTION',
  };
}
