import type { DataSourceOptions, EntityMetadata, QueryRunner } from 'typeorm';

export type ColumnMetadata = EntityMetadata['columns'][number];

const DIALECTS: Partial<Record<string, 'mysql' | 'postgres' | 'sqlite'>> = {
  mysql: 'mysql',
  mariadb: 'mysql',
  postgres: 'postgres',
  'better-sqlite3': 'sqlite',
};

export const SUPPORTED_DRIVERS = Object.keys(DIALECTS);

export function dialectOf({ type }: DataSourceOptions) {
  return DIALECTS[type];
}

/**
 * The collation that MySQL reports for a column. It is undefined on other databases, and for a column that is
 * not text.
 */
export async function mysqlCollationOf(
  runner: QueryRunner,
  { entityMetadata, databaseName }: ColumnMetadata,
  options: DataSourceOptions,
): Promise<string | undefined> {
  if (dialectOf(options) !== 'mysql') return undefined;
  const rows = (await runner.query(
    `SELECT COLLATION_NAME AS name FROM information_schema.COLUMNS
     WHERE TABLE_SCHEMA = COALESCE(?, DATABASE()) AND TABLE_NAME = ? AND COLUMN_NAME = ?`,
    [entityMetadata.database ?? null, entityMetadata.tableName, databaseName],
  )) as { name: string | null }[];
  return rows[0]?.name ?? undefined;
}

/**
 * Whether `=` ignores letter case on this column. If so, a look-up needs no `LOWER`, and can use the column's
 * index.
 */
export async function ignoresCase(
  runner: QueryRunner,
  column: ColumnMetadata,
  options: DataSourceOptions,
): Promise<boolean> {
  if (column.type === 'citext') return true;
  return (await mysqlCollationOf(runner, column, options))?.endsWith('_ci') ?? false;
}
