import { hash } from 'node:crypto';
import { TABLES, type ColumnDefinition, type TableKind } from '../tables/table-definitions.js';
import type { Dialect } from './drivers/driver.js';
import { fullTableName, type TableNaming } from './table-layout.js';

// These statements make the same tables as the TypeORM migrations do, down to the names of keys and indexes.
// So an app can move from one storage to the other, and TypeORM finds nothing to change. They are written out,
// because Kysely cannot put an index into a CREATE TABLE, which MySQL needs to make a table in one step.

const GENERATED_ID = {
  postgres: 'serial NOT NULL',
  mysql: 'int NOT NULL AUTO_INCREMENT',
  // Without AUTOINCREMENT, SQLite would give a deleted passkey's id to a new one.
  sqlite: 'integer PRIMARY KEY AUTOINCREMENT NOT NULL',
};

/**
 * The statements that create a table with its indexes.
 *
 * @param parentCollation - On MySQL, a foreign key must have the collation of the column that it refers to.
 */
export function createTableStatements(
  kind: TableKind,
  naming: TableNaming & { schema?: string },
  dialect: Dialect,
  parentCollation?: string,
): string[] {
  const { columns, indexes, parent } = TABLES[kind];
  const table = fullTableName(kind, naming);
  const quote = (name: string) => (dialect === 'mysql' ? `\`${name}\`` : `"${name}"`);
  const qualify = (name: string) => (naming.schema ? `${quote(naming.schema)}.` : '') + quote(name);
  const namesOf = (fields: string[]) => fields.map((field) => columns[field]?.name ?? field);
  const listOf = (fields: string[]) => `(${namesOf(fields).map(quote).join(', ')})`;
  const keyName = (type: KeyType, fields: string[]) =>
    quote(typeOrmKeyName(type, table, namesOf(fields)));

  const lines = Object.entries(columns).map(([field, column]) => {
    const collation = field === parent?.field ? parentCollation : undefined;
    return `${quote(column.name)} ${columnType(column, dialect, collation)}`;
  });
  if (dialect === 'postgres')
    lines.push(`CONSTRAINT ${keyName('PK', ['id'])} PRIMARY KEY ${listOf(['id'])}`);
  if (dialect === 'mysql') lines.push(`PRIMARY KEY ${listOf(['id'])}`);

  const laterStatements: string[] = [];
  for (const { fields, isUnique } of indexes) {
    const index = `${isUnique ? 'UNIQUE ' : ''}INDEX ${keyName('IDX', fields)}`;
    if (dialect === 'mysql') lines.push(`${index} ${listOf(fields)}`);
    else laterStatements.push(`CREATE ${index} ON ${qualify(table)} ${listOf(fields)}`);
  }
  if (parent) {
    lines.push(
      `CONSTRAINT ${keyName('FK', [parent.field])} FOREIGN KEY ${listOf([parent.field])} ` +
        `REFERENCES ${qualify(fullTableName(parent.table, naming))} ${listOf(['id'])} ON DELETE CASCADE ON UPDATE NO ACTION`,
    );
  }
  const create = `${qualify(table)} (${lines.join(', ')})`;
  // MySQL takes no lock for us, so another instance may have created the table a moment ago.
  if (dialect === 'mysql') return [`CREATE TABLE IF NOT EXISTS ${create} ENGINE=InnoDB`];
  return [`CREATE TABLE ${create}`, ...laterStatements];
}

function columnType(
  { name, type, length }: ColumnDefinition,
  dialect: Dialect,
  collation?: string,
): string {
  if (name === 'id' && type === 'int') return GENERATED_ID[dialect];
  const typeName = {
    varchar: `varchar(${length ?? ''})`,
    text: 'text',
    int: dialect === 'mysql' ? 'int' : 'integer',
    bigint: 'bigint',
    boolean: dialect === 'mysql' ? 'tinyint' : 'boolean',
  }[type];
  const primaryKey = name === 'id' && dialect === 'sqlite' ? ' PRIMARY KEY' : '';
  return `${typeName}${collation ? ` COLLATE ${collation}` : ''}${primaryKey} NOT NULL`;
}

type KeyType = 'PK' | 'FK' | 'IDX';

/** The name that TypeORM's default naming strategy gives to a key or an index. It has 30 characters. */
function typeOrmKeyName(type: KeyType, table: string, columns: string[]): string {
  return `${type}_${hash('sha1', [table, ...columns.toSorted()].join('_'))}`.slice(0, 30);
}
