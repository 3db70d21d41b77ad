import { Logger } from '@nestjs/common';
import { record } from '../../core/options/readers.js';
import type {
  PasskeyStorage,
  PasskeyStorageFactory,
  PasskeyStorageOptions,
} from '../passkey-storage.js';
import { checkMysqlSettings } from '../tables/mysql-checks.js';
import {
  TABLES,
  tablesOfFeatures,
  type Rows,
  type TableKind,
} from '../tables/table-definitions.js';
import { TableStorage } from '../tables/table-storage.js';
import type { Id, Table, Tables } from '../tables/table.js';
import { assertTablesAreNotElsewhere, hasTable, refersToUsers } from './catalog.js';
import { pickDriver, type SqlPool } from './drivers/pick-driver.js';
import { SqlDatabase } from './sql-database.js';
import { schema, tablePrefix, type SqlStorageOptions } from './sql-options.js';
import { SqlTable } from './sql-table.js';
import { fullTableName, TableLayout, type TableNaming } from './table-layout.js';

type TableLayouts = { [Kind in TableKind]: TableLayout<Rows[Kind]> };

const TABLES_WITH_OWNER: TableKind[] = ['credentials', 'recovery_codes', 'autofill_profiles'];

/**
 * Keeps passkeys in your SQL database, without TypeORM. Give the result as the `storage` option. The pool stays
 * yours: the module never closes it.
 *
 * @example
 * ```ts
 * await migratePasskeyTables(pool);
 * PasskeyModule.forRoot({ ...passkeyOptionsFromEnv(), users: AcmeUsers, storage: sqlStorage(pool) });
 * ```
 */
export function sqlStorage(pool: SqlPool, options: SqlStorageOptions = {}): PasskeyStorageFactory {
  const makeDriver = pickDriver(pool);
  const given = record({ tablePrefix, schema })(options, '');
  return async (storageOptions) => {
    const database = SqlDatabase.on(
      pool,
      makeDriver(storageOptions.databaseTimeoutMs),
      given.schema,
    );
    const naming = { realm: storageOptions.realm, tablePrefix: given.tablePrefix };
    if (database.dialect === 'mysql') {
      const query = async (sql: string, parameters: unknown[] = []) =>
        (await database.run({ sql, parameters })).rows;
      await checkMysqlSettings((pool as { pool?: object }).pool ?? pool, query);
    }
    await assertTablesAreNotElsewhere(database, fullTableName('credentials', naming));
    await logMissingTables(database, naming, storageOptions);
    return new SqlStorage(database, await readLayouts(database, naming), storageOptions);
  };
}

/**
 * The storage contract, on the app's own pool.
 * @internal
 */
export class SqlStorage extends TableStorage {
  constructor(
    readonly database: SqlDatabase,
    readonly layouts: TableLayouts,
    private readonly options: PasskeyStorageOptions,
  ) {
    super(database, new SqlTables(database, layouts), options, false);
  }

  using(manager: object): PasskeyStorage {
    return new SqlStorage(this.database.using(manager), this.layouts, this.options);
  }
}

async function readLayouts(database: SqlDatabase, naming: TableNaming): Promise<TableLayouts> {
  const layouts: Partial<Record<TableKind, TableLayout<unknown>>> = {};
  for (const kind of Object.keys(TABLES) as TableKind[]) {
    const hasForeignKey =
      TABLES_WITH_OWNER.includes(kind) &&
      (await refersToUsers(database, fullTableName(kind, naming)));
    layouts[kind] = new TableLayout(kind, naming, hasForeignKey);
  }
  return layouts as TableLayouts;
}

/** A missing table does not stop start-up. Logins can go on without the optional ones. */
async function logMissingTables(
  database: SqlDatabase,
  naming: TableNaming,
  { sessionRoutes, recoveryCodes }: PasskeyStorageOptions,
): Promise<void> {
  const missing: string[] = [];
  for (const kind of tablesOfFeatures({ sessionRoutes, recoveryCodes })) {
    const name = fullTableName(kind, naming);
    if (!(await hasTable(database, name))) missing.push(name);
  }
  if (missing.length === 0) return;
  const needed = JSON.stringify({
    ...naming,
    schema: database.schema,
    sessionRoutes,
    recoveryCodes,
  });
  new Logger('Passkey').error(
    `The database lacks ${missing.join(', ')}. Call migratePasskeyTables(pool, ${needed}).`,
  );
}

/** The tables of one realm, through the app's pool. */
class SqlTables implements Tables {
  constructor(
    private readonly database: SqlDatabase,
    private readonly layouts: TableLayouts,
  ) {}

  get dialect(): Tables['dialect'] {
    return this.database.dialect;
  }

  get joinsCallersTransaction(): boolean {
    return this.database.joinsCallersTransaction;
  }

  table<Kind extends TableKind>(kind: Kind): Table<Rows[Kind]> {
    return new SqlTable(this.database, this.layouts[kind]);
  }

  findPasskeys(field: 'id' | 'credentialHash', values: Id[]): Promise<Rows['credentials'][]> {
    return this.table('credentials').select({
      where: [[field, 'in', values]],
      ...(field === 'credentialHash' && { fields: 'all' }),
    });
  }

  async findTokens(ids: string[]): Promise<Rows['tokens'][]> {
    const { tokens, credentials } = this.layouts;
    const query = this.database.builder
      .selectFrom(`${tokens.name} as token`)
      .innerJoin(`${credentials.name} as passkey`, 'passkey.id', 'token.passkey_id')
      .select([...aliasedColumns(tokens, 'token'), ...aliasedColumns(credentials, 'passkey')])
      .where('token.id', 'in', ids);
    const { rows } = await this.database.run(query.compile());
    return rows.map((row) => ({
      ...tokens.toRow(row, tokens.visibleFields, 'token_'),
      passkey: credentials.toRow(row, credentials.visibleFields, 'passkey_'),
    }));
  }

  async findSessionDetails(passkeyIds: number[]): Promise<Rows['session_details'][]> {
    const { tokens, session_details: details } = this.layouts;
    const query = this.database.builder
      .selectFrom(`${details.name} as details`)
      .innerJoin(`${tokens.name} as token`, 'token.id', 'details.id')
      .select(aliasedColumns(details, 'details'))
      .where('token.passkey_id', 'in', passkeyIds);
    const { rows } = await this.database.run(query.compile());
    return rows.map((row) => details.toRow(row, details.visibleFields, 'details_'));
  }
}

/** The visible columns of a joined table, each under a name that begins with the table's alias. */
function aliasedColumns(layout: TableLayout<unknown>, alias: string): `${string} as ${string}`[] {
  return layout.visibleFields
    .map((field) => layout.columnOf(field))
    .map((column) => `${alias}.${column} as ${alias}_${column}` as const);
}
