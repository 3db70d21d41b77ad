import type { DataSource, NamingStrategyInterface } from 'typeorm';
import { setupError } from '../../../core/errors/setup-error.js';
import { checkMysqlSettings, type Query } from '../../tables/mysql-checks.js';
import { TABLES } from '../../tables/table-definitions.js';
import { dialectOf } from './dialect.js';

/** The migrations, and a few statements, name the columns themselves. */
export function assertKeepsColumnNames(strategy: NamingStrategyInterface | undefined): void {
  for (const { columns } of Object.values(TABLES))
    for (const [field, { name }] of Object.entries(columns)) {
      const given = strategy?.columnName(field, name, []) ?? name;
      if (given !== name)
        throw setupError(
          `the DataSource's namingStrategy renames the column ${name} to ${given}. Its columnName must return an explicit name, which is its second argument, unchanged.`,
        );
    }
}

/** Refuses the driver's settings under which TypeORM would misread our rows, such as a disabled passkey as enabled. */
export async function assertDriverSettingsFit(
  { options, driver }: DataSource,
  query: Query,
): Promise<void> {
  const dialect = dialectOf(options);
  if (dialect === 'mysql') {
    await checkMysqlSettings((driver as { pool?: object }).pool, query);
    if (!readsZeroAsTrue((options.extra as { typeCast?: unknown } | undefined)?.typeCast)) return;
  } else {
    const [row] = await query('SELECT FALSE AS flag, 1 AS one').catch(() => []);
    if (!row || (!row.flag && row.one === 1)) return;
  }
  const setting = { mysql: 'typeCast', postgres: 'types', sqlite: 'defaultSafeIntegers' };
  throw setupError(
    `the driver does not read false as false, or 1 as 1; leave those two types out of its ${setting[dialect ?? 'sqlite']}.`,
  );
}

/** No expression has MySQL's type for flags, so this tries the app's function on such a field. */
function readsZeroAsTrue(typeCast: unknown): boolean {
  if (typeof typeCast !== 'function') return false;
  const field = { type: 'TINY', length: 1, db: '', table: '', name: 'enabled' };
  const readers = { string: () => '0', buffer: () => Buffer.from('0') };
  return !!(typeCast as (...values: unknown[]) => unknown)({ ...field, ...readers }, () => 0);
}
