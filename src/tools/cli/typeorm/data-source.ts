// The command line loads this file only for an app that has TypeORM.
import { getDataSourceToken } from '@nestjs/typeorm';
import { DataSource } from 'typeorm';
import { tableName } from '../../../storage/tables/table-definitions.js';
import { Database } from '../../../storage/typeorm/database/database.js';
import { dialectOf } from '../../../storage/typeorm/database/dialect.js';
import { listName } from '../../../storage/typeorm/database/setup-errors.js';
import type { Realm } from '../app/realm.js';
import type { Catalog } from '../check/catalog.js';

const SCHEMA_CHANGES = ['synchronize', 'runMigrations', 'dropDatabase'];

/**
 * Keeps `synchronize`, `migrationsRun` and `dropSchema` from having any effect, and returns the function that undoes
 * this. Changing the app's options would not do, because a `dataSourceFactory` may bring its own.
 */
export function forbidSchemaChanges(): () => void {
  const { prototype } = DataSource;
  const originals = SCHEMA_CHANGES.map((name): [string, unknown] => [
    name,
    Reflect.get(prototype, name),
  ]);
  for (const name of SCHEMA_CHANGES) Reflect.set(prototype, name, () => Promise.resolve([]));
  return () => {
    for (const [name, method] of originals) Reflect.set(prototype, name, method);
  };
}

export function dataSourceOf({ moduleRef, options }: Realm): DataSource {
  return moduleRef.get(getDataSourceToken(options.dataSource), { strict: false });
}

export async function typeOrmCatalog(realm: Realm): Promise<Catalog> {
  const database = await realm.get(Database);
  const { dataSource } = database;
  return {
    dialect: dialectOf(dataSource.options) ?? 'sqlite',
    pathOf: (kind) =>
      dataSource.getMetadata(database.entityOfTable(tableName(kind, realm.name))).tablePath,
    query: (sql, parameters) => database.run((runner) => runner.query(sql, parameters)),
    howToCreate(kind) {
      if (kind === 'autofill_profiles') return howToRun('autofillMigrations');
      if (kind === 'app_attest_keys') return howToRun('appAttestMigrations');
      if (kind === 'session_details') return howToRun(listName('sessionMigrations', realm.name));
      const list = kind === 'recovery_codes' ? 'recoveryCodeMigrations' : 'passkeyMigrations';
      return howToRun(listName(list, realm.name));
    },
  };
}

function howToRun(list: string): string {
  return `Add ...${list} to the DataSource's migrations, and run them.`;
}
