// `prisma migrate` and `prisma db push` download their schema engine from outside npm. Prisma also publishes that
// engine on npm, as WebAssembly. This file makes the calls to it that those commands make.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { query } from './databases.js';
import { runIn } from './orm-app.js';

const ENGINE = '@prisma/schema-engine-wasm';
/** The engine reads PostgreSQL's catalog, whose types "char" and name[] the adapter does not know. Both are text. */
const KNOWN_TYPE_OIDS = { 18: 25, 1003: 1009 };

async function loadEngine(app, require) {
  const { version } = require('@prisma/engines-version/package.json');
  runIn(app, [
    'npm',
    'install',
    '--no-save',
    '--ignore-scripts',
    '--loglevel=error',
    `${ENGINE}@${version}`,
  ]);
  const bindingsFile = require.resolve(`${ENGINE}/schema_engine_bg`);
  const bindings = await import(pathToFileURL(bindingsFile));
  const { instance } = await WebAssembly.instantiate(
    readFileSync(join(dirname(bindingsFile), 'schema_engine_bg.wasm')),
    { './schema_engine_bg.js': bindings },
  );
  bindings.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start();
  return bindings.SchemaEngine;
}

/**
 * Runs `work` with the engine on the database at `url`. The engine replays migrations in the one at `shadowUrl`
 * to find drift.
 */
export async function withSchemaEngine(app, { url, shadowUrl, schema }, work) {
  const require = createRequire(join(app, 'package.json'));
  const SchemaEngine = await loadEngine(app, require);
  const { Pool } = require('pg');
  const { PrismaPg } = require('@prisma/adapter-pg');
  const { bindMigrationAwareSqlAdapterFactory } = require('@prisma/driver-adapter-utils');

  class CatalogPool extends Pool {
    async query(...args) {
      const result = await super.query(...args);
      for (const field of result.fields ?? [])
        field.dataTypeID = KNOWN_TYPE_OIDS[field.dataTypeID] ?? field.dataTypeID;
      return result;
    }
  }
  const [pool, shadowPool] = [url, shadowUrl].map(
    (connectionString) => new CatalogPool({ connectionString }),
  );
  const adapter = new PrismaPg(pool);
  adapter.connectToShadowDb = async () => {
    await query(shadowUrl, 'DROP SCHEMA public CASCADE; CREATE SCHEMA public');
    return new PrismaPg(shadowPool).connect();
  };
  try {
    const options = { datamodels: [['schema.prisma', schema]] };
    const ignoreLog = () => {};
    return await work(
      await SchemaEngine.new(options, ignoreLog, bindMigrationAwareSqlAdapterFactory(adapter)),
    );
  } finally {
    // `end` resolves before the connections have closed, so dropping the database can still cut one off.
    for (const ending of [pool, shadowPool]) ending.on('error', () => {});
    await Promise.all([pool.end(), shadowPool.end()]);
  }
}

export const schemaOf = (content) => ({ files: [{ path: 'schema.prisma', content }] });

/** The engine's form of a folder of migrations, given their scripts. */
export const migrationsListOf = (scripts) => ({
  baseDir: 'prisma/migrations',
  lockfile: { path: 'migration_lock.toml', content: 'provider = "postgresql"' },
  shadowDbInitScript: '',
  migrationDirectories: scripts.map((value, index) => ({
    path: `${index}_migration`,
    migrationFile: { path: 'migration.sql', content: { tag: 'ok', value } },
  })),
});
