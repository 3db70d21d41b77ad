import { flag, optional, record, withDefault } from '../../core/options/readers.js';
import { realmName } from '../../core/options/realm-options.js';
import { TABLES, tablesOfFeatures, type TableKind } from '../tables/table-definitions.js';
import { assertTablesAreNotElsewhere, hasTable, mysqlCollationOfId } from './catalog.js';
import { createTableStatements } from './create-table.js';
import { plain } from './drivers/driver.js';
import { pickDriver, type SqlPool } from './drivers/pick-driver.js';
import { migrationSwitch } from './migration-switch.js';
import { SqlDatabase } from './sql-database.js';
import { schema, tablePrefix, type SqlStorageOptions } from './sql-options.js';
import { fullTableName, type TableNaming } from './table-layout.js';

/** Says which tables `migratePasskeyTables` creates, beyond the three that every app needs. */
export interface MigratePasskeyTablesOptions extends SqlStorageOptions {
  /**
   * The realm whose tables to create. Call the function once for each realm.
   * @default the default realm
   */
  realm?: string;
  /**
   * Set this if the module has the option `sessionRoutes`.
   * @default false
   */
  sessionRoutes?: boolean;
  /**
   * Set this if the module has the option `recovery.codes`.
   * @default false
   */
  recoveryCodes?: boolean;
  /**
   * Set this if the app has `AutofillModule`.
   * @default false
   */
  autofill?: boolean;
  /**
   * Set this if the app has `AppAttestModule`.
   * @default false
   */
  appAttest?: boolean;
}

const TIMEOUT_MS = 600_000;

const readOptions = record({
  realm: optional(realmName),
  tablePrefix,
  schema,
  sessionRoutes: withDefault(flag, false),
  recoveryCodes: withDefault(flag, false),
  autofill: withDefault(flag, false),
  appAttest: withDefault(flag, false),
});

/**
 * Creates the tables that the database lacks, and returns their names. It never changes or drops a table. So
 * you can call it at each start, also from several instances at once.
 *
 * @example
 * ```ts
 * await migratePasskeyTables(pool, { sessionRoutes: true });
 * ```
 */
export async function migratePasskeyTables(
  pool: SqlPool,
  options: MigratePasskeyTablesOptions = {},
): Promise<string[]> {
  const chosen = readOptions(options, '');
  if (migrationSwitch.isOff) return [];
  const database = SqlDatabase.on(pool, pickDriver(pool)(TIMEOUT_MS), chosen.schema);
  const kinds = tablesOfFeatures(chosen);
  // MySQL cannot create a table inside a transaction. There each table takes only one statement.
  if (database.dialect === 'mysql') return createMissing(database, kinds, chosen);
  return database.startTransaction(async (manager) => {
    const transaction = database.using(manager);
    // This is the lock of `runMigrations` too. On SQLite, the transaction itself locks the file.
    if (database.dialect === 'postgres')
      await transaction.run(plain("SELECT pg_advisory_xact_lock(hashtext('passkey migrations'))"));
    await assertTablesAreNotElsewhere(transaction, fullTableName('credentials', chosen));
    if (chosen.schema) await createSchema(transaction, chosen.schema);
    return createMissing(transaction, kinds, chosen);
  });
}

/** `IF NOT EXISTS` would demand the right to create a schema, even if it is there. */
async function createSchema(database: SqlDatabase, name: string): Promise<void> {
  const found = await database.run({
    sql: 'SELECT 1 FROM pg_namespace WHERE nspname = $1',
    parameters: [name],
  });
  if (found.rows.length === 0) await database.run(plain(`CREATE SCHEMA "${name}"`));
}

async function createMissing(
  database: SqlDatabase,
  kinds: TableKind[],
  naming: TableNaming,
): Promise<string[]> {
  const created: string[] = [];
  for (const kind of kinds) {
    const name = fullTableName(kind, naming);
    if (await hasTable(database, name)) continue;
    const { parent } = TABLES[kind];
    const parentCollation =
      parent && database.dialect === 'mysql'
        ? await mysqlCollationOfId(database, fullTableName(parent.table, naming))
        : undefined;
    for (const sql of createTableStatements(kind, naming, database.dialect, parentCollation))
      await database.run(plain(sql), 'autocommit write');
    created.push(name);
  }
  return created;
}
