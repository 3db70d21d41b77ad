// The app of docs/integrations/prisma.md.
import assert from 'node:assert/strict';
import { POSTGRES, query, readPasskeyTables, withDatabase } from './databases.js';
import { filesUnder, flowFiles, runIn, signIn } from './orm-app.js';
import { migrationsListOf, schemaOf, withSchemaEngine } from './prisma-schema-engine.js';

const PAGE = 'docs/integrations/prisma.md';
const FILES = filesUnder(PAGE, 'Set up');
const SCHEMA = FILES['prisma/schema.prisma'];
const NO_FILTERS = { externalTables: [], externalEnums: [] };
/** With these, Prisma neither looks for updates nor downloads its schema engine. */
const OFFLINE = { CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: '/usr/bin/true' };

export const PRISMA_APP = {
  instructions: [PAGE, 'Set up'],
  installEnv: OFFLINE,
  expectedVersions: { '@prisma/client': '7.' },
  files: {
    ...FILES,
    ...flowFiles(`await registerAndLogIn({
  poolOf: ({ pool }) => pool,
  addUser: ({ prisma }, data) => prisma.user.create({ data }),
});`),
  },
  check: (app) =>
    withDatabase(POSTGRES, (url) =>
      withDatabase(POSTGRES, (shadowUrl) =>
        withSchemaEngine(app, { url, shadowUrl, schema: SCHEMA }, (engine) =>
          check(app, url, engine),
        ),
      ),
    ),
};

/** Loads prisma.config.ts with Prisma's own loader, and returns what its commands pass to the engine. */
function readFilters(app, env) {
  const script = `import { loadConfigFromFile } from '@prisma/config';
    const { config, error } = await loadConfigFromFile({});
    if (error) throw error.error ?? error;
    console.log(JSON.stringify(config.tables?.external ?? []));`;
  const output = runIn(app, [process.execPath, '--input-type=module', '--eval', script], env);
  return { ...NO_FILTERS, externalTables: JSON.parse(output) };
}

async function check(app, url, engine) {
  const env = { ...OFFLINE, DATABASE_URL: url };
  runIn(app, ['npx', 'prisma', 'generate'], env);
  const filters = readFilters(app, env);
  const scripts = [];
  const history = () => ({ migrationsList: migrationsListOf(scripts), filters });

  /** The steps of `prisma migrate dev`. The last one is that of `migrate deploy`. */
  async function migrateDev(schema) {
    assert.deepEqual((await engine.devDiagnostic(history())).action, { tag: 'createMigration' });
    const request = { ...history(), schema: schemaOf(schema), migrationName: 'next', draft: false };
    const { migrationScript } = await engine.createMigration(request);
    assert.doesNotMatch(migrationScript, /passkey/);
    scripts.push(migrationScript);
    await engine.applyMigrations(history());
  }
  const push = (schema, options) =>
    engine.schemaPush({ schema: schemaOf(schema), filters, force: true, ...options });
  const withFields = (...names) =>
    SCHEMA.replace('model User {', `$&\n${names.map((name) => `${name} String?\n`).join('')}`);

  await migrateDev(SCHEMA);
  const tables = await signIn(app, url);

  // Without the manual's configuration, the tables are drift, and a push would drop them.
  const { action } = await engine.devDiagnostic({ ...history(), filters: NO_FILTERS });
  assert.match(action.reason, /Drift detected.*passkey_credentials/s);
  const { warnings } = await push(SCHEMA, { filters: NO_FILTERS, force: false });
  assert.match(warnings.join(), /drop the `passkey_credentials` table/);

  await migrateDev(withFields('migrated'));
  await push(withFields('migrated', 'pushed'));
  assert.deepEqual(await query(url, 'SELECT migrated, pushed FROM "User"'), [
    { migrated: null, pushed: null },
  ]);
  assert.deepEqual(await readPasskeyTables(url), tables);

  // The manual warns of this.
  await engine.reset({ filter: filters });
  assert.deepEqual(await readPasskeyTables(url), {});
}
