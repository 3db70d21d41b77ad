// The app of docs/integrations/drizzle.md, on PostgreSQL and then on MariaDB.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { blocksUnder } from '../snippets.js';
import { writeFiles } from './create-app.js';
import { MYSQL, POSTGRES, query, readPasskeyTables, withDatabase } from './databases.js';
import { filesUnder, flowFiles, runIn, signIn } from './orm-app.js';

const PAGE = 'docs/integrations/drizzle.md';
const FILES = filesUnder(PAGE, 'Set up');

/** This shows that the contract's tests run from the tarball, and under a runner other than Jest. */
const CONTRACT_TEST = `import { after, it } from 'node:test';
import { migratePasskeyTables, sqlStorage } from 'nestjs-passkey/sql';
import { storageContractTests } from 'nestjs-passkey/testing';
import { Pool } from 'pg';
const pool = new Pool({ connectionString: process.env.DATABASE_URL });
const tests = storageContractTests(async (options) => {
  const { realm, sessionRoutes, recoveryCodes } = options;
  await migratePasskeyTables(pool, { realm, sessionRoutes, recoveryCodes, autofill: true, appAttest: true });
  return sqlStorage(pool)(options);
});
for (const { name, run } of tests) it(name, run);
after(() => pool.end());`;

export const DRIZZLE_APP = {
  instructions: [PAGE, 'Set up'],
  manifest: {},
  files: {
    ...FILES,
    ...flowFiles(`import { users } from './schema';
void registerAndLogIn({
  poolOf: ({ pool }) => pool,
  tablesOf: ({ passkeyTables }) => passkeyTables,
  addUser: ({ db }, fields) => db.insert(users).values(fields).then(() => ({ id: 1 })),
});`),
    'src/contract.test.ts': CONTRACT_TEST,
  },
  async check(app) {
    await withDatabase(POSTGRES, (url) => checkOnPostgres(app, url));
    await withDatabase(POSTGRES, (DATABASE_URL) => {
      const command = [process.execPath, '--test', '--test-reporter=tap', 'dist/contract.test.js'];
      assert.match(runIn(app, command, { DATABASE_URL }), /^# pass [1-9]\d+$/m);
    });
    await withDatabase(MYSQL, (url) => checkOnMysql(app, url));
  },
};

/** drizzle-kit exits with 0 after an error, so this looks for the words with which it reports success. */
function drizzleKit(app, DATABASE_URL, args, success) {
  const output = runIn(app, ['node_modules/.bin/drizzle-kit', ...args], { DATABASE_URL });
  assert.match(output, success);
  assert.doesNotMatch(output, /passkey_(?!test_)/);
}

const push = (app, url) =>
  drizzleKit(app, url, ['push', '--verbose', '--force'], /Changes applied/);

function generateAndMigrate(app, url) {
  drizzleKit(app, url, ['generate'], /Your SQL migration file/);
  const folder = join(app, 'drizzle');
  for (const name of readdirSync(folder).filter((name) => name.endsWith('.sql')))
    assert.doesNotMatch(readFileSync(join(folder, name), 'utf8'), /passkey/);
  drizzleKit(app, url, ['migrate'], /migrations applied successfully/);
}

function addColumns(app, schema, ...columns) {
  writeFiles(app, { 'src/schema.ts': schema.replace('  name:', `${columns.join(', ')}, name:`) });
}

async function checkOnPostgres(app, url) {
  generateAndMigrate(app, url);
  const tables = await signIn(app, url);

  addColumns(app, FILES['src/schema.ts'], 'migrated: text()');
  generateAndMigrate(app, url);
  addColumns(app, FILES['src/schema.ts'], 'migrated: text()', 'pushed: text()');
  push(app, url);
  assert.deepEqual(await query(url, 'SELECT migrated, pushed FROM users'), [
    { migrated: null, pushed: null },
  ]);
  assert.deepEqual(await readPasskeyTables(url), tables);
}

async function checkOnMysql(app, url) {
  runIn(app, ['sh', '-c', blocksUnder(PAGE, 'MySQL', 'sh')[0]], { npm_config_loglevel: 'error' });
  const files = filesUnder(PAGE, 'MySQL');
  writeFiles(app, files);
  rmSync(join(app, 'drizzle'), { recursive: true });
  generateAndMigrate(app, url);
  const tables = await signIn(app, url);

  // On MariaDB, drizzle-kit cannot push to a table that has a primary key already.
  await query(url, 'DROP TABLE users');
  push(app, url);
  assert.deepEqual(await query(url, 'SELECT id FROM users'), []);
  assert.deepEqual(await readPasskeyTables(url), tables);

  // Without the manual's filter, a push drops the tables.
  writeFiles(app, {
    'drizzle.config.ts': files['drizzle.config.ts'].replace(/tablesFilter.*/, ''),
  });
  await query(url, 'DROP TABLE users');
  writeFiles(app, { 'src/schema.ts': 'export {};' });
  const output = runIn(app, ['node_modules/.bin/drizzle-kit', 'push', '--verbose', '--force'], {
    DATABASE_URL: url,
  });
  assert.match(output, /DROP TABLE `passkey_credentials`/);
}
