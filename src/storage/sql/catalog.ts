import { sql, type RawBuilder } from 'kysely';
import { setupError } from '../../core/errors/setup-error.js';
import type { Dialect } from './drivers/driver.js';
import type { SqlDatabase } from './sql-database.js';

// These functions ask the database's own catalog about the package's tables.

async function firstRow(database: SqlDatabase, queries: Record<Dialect, RawBuilder<unknown>>) {
  return (await database.run(queries[database.dialect].compile(database.builder))).rows[0];
}

export async function hasTable(database: SqlDatabase, table: string): Promise<boolean> {
  const inSchema = database.schema ? sql`${database.schema}` : sql`ANY (current_schemas(false))`;
  return !!(await firstRow(database, {
    // This sees a table that another connection has just created. `to_regclass` may answer from a cache.
    postgres: sql`SELECT 1 FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
      WHERE c.relname = ${table} AND n.nspname = ${inSchema}`,
    mysql: sql`SELECT 1 FROM information_schema.TABLES
      WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME = ${table}`,
    sqlite: sql`SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ${table}`,
  }));
}

/** An app that adds the option `schema` would otherwise start with empty tables, and lock all its users out. */
export async function assertTablesAreNotElsewhere(
  database: SqlDatabase,
  table: string,
): Promise<void> {
  if (!database.schema || (await hasTable(database, table))) return;
  const hasRow = async (query: RawBuilder<unknown>) =>
    (await database.run(query.compile(database.builder.withoutPlugins()))).rows.length > 0;
  if (!(await hasRow(sql`SELECT 1 WHERE to_regclass(quote_ident(${table})) IS NOT NULL`))) return;
  if (!(await hasRow(sql`SELECT 1 FROM ${sql.id(table)} LIMIT 1`))) return;
  throw setupError(
    `${table} holds passkeys, but is not in the schema ${database.schema}. Create that schema, and move each of the module's tables: ALTER TABLE "${table}" SET SCHEMA "${database.schema}".`,
  );
}

/** Whether the table's `user_id` is a foreign key. */
export async function refersToUsers(database: SqlDatabase, table: string): Promise<boolean> {
  return !!(await firstRow(database, {
    postgres: sql`SELECT 1 FROM pg_constraint c
      JOIN pg_attribute a ON a.attrelid = c.conrelid AND a.attnum = ANY (c.conkey)
      WHERE c.conrelid = to_regclass(concat(quote_ident(${database.schema ?? null}) || '.', quote_ident(${table}))) AND c.contype = 'f' AND a.attname = 'user_id'`,
    mysql: sql`SELECT 1 FROM information_schema.KEY_COLUMN_USAGE
      WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME = ${table} AND COLUMN_NAME = 'user_id'
      AND REFERENCED_TABLE_NAME IS NOT NULL`,
    sqlite: sql`SELECT 1 FROM pragma_foreign_key_list(${table}) WHERE "from" = 'user_id'`,
  }));
}

/** The collation of a table's `id` on MySQL. It is undefined if that column is not text. */
export async function mysqlCollationOfId(
  database: SqlDatabase,
  table: string,
): Promise<string | undefined> {
  const query = sql`SELECT COLLATION_NAME AS name FROM information_schema.COLUMNS
    WHERE TABLE_SCHEMA = DATABASE() AND TABLE_NAME = ${table} AND COLUMN_NAME = 'id'`;
  return (await database.run(query.compile(database.builder))).rows[0]?.name ?? undefined;
}
