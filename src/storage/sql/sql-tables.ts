import type { Rows, TableKind } from '../tables/table-definitions.js';
import type { Id, Table, Tables } from '../tables/table.js';
import type { SqlDatabase } from './sql-database.js';
import { SqlTable } from './sql-table.js';
import type { TableLayout } from './table-layout.js';

export type TableLayouts = { [Kind in TableKind]: TableLayout<Rows[Kind]> };

/** The tables of one realm, through the app's pool. */
export class SqlTables implements Tables {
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
