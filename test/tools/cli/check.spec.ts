import { randomBytes } from 'node:crypto';
import { TypeOrmModule } from '@nestjs/typeorm';
import { passkeyEntities, passkeyMigrations, PasskeyModule, runMigrations } from 'nestjs-passkey';
import * as sql from 'nestjs-passkey/sql';
import { DataSource } from 'typeorm';
import {
  createDatabase,
  describeOn,
  describeOnAllPairs,
  POSTGRES,
  queryOnce,
  SQLITE,
} from '../../support/databases.js';
import { ALL_ENTITIES, ALL_MIGRATIONS, optionalModules } from '../../support/everything.js';
import { closePool, openPool } from '../../support/sql-storage.js';
import { moduleOf, runCli, SETTINGS } from './run-cli.js';

class Users {
  findById() {}
  findByEmail() {}
}
const SOUND = { ...SETTINGS, secret: randomBytes(32).toString('hex'), users: Users };
const namesIn = ({ json }) => json.findings.map(({ name }) => name);
const check = (imports, ...argv) =>
  runCli({ module: moduleOf({ imports }) }, ['check', '--json', ...argv]);

function useDatabase(engine) {
  const used = {};
  beforeAll(async () => {
    used.database = await createDatabase(engine);
    used.pool = openPool(used.database);
  });
  afterAll(async () => {
    await closePool(used.pool);
    await used.database.drop();
  });
  return used;
}

describeOnAllPairs('check', (engine) => {
  const used = useDatabase(engine);
  const orm = () => ({
    ...used.database.options,
    entityPrefix: 'app_',
    entities: ALL_ENTITIES,
    migrations: ALL_MIGRATIONS,
  });
  const tables = { tablePrefix: 'app_', ...(engine.type === 'postgres' && { schema: 'Keys' }) };
  const migrate = () =>
    engine.isSql
      ? sql.migratePasskeyTables(used.pool, { ...tables, autofill: true, appAttest: true })
      : runMigrations(new DataSource(orm()));
  const migratingApp = () => [
    ...(engine.isSql
      ? [
          sql.PasskeyModule.forRootAsync({
            users: Users,
            useFactory: async () => {
              await migrate();
              const storage = sql.sqlStorage(used.pool, tables);
              return { ...SETTINGS, secret: SOUND.secret, storage };
            },
          }),
        ]
      : [
          TypeOrmModule.forRootAsync({ useFactory: orm, dataSourceFactory: migrate }),
          PasskeyModule.forRoot(SOUND),
        ]),
    ...optionalModules(undefined, undefined, engine),
  ];

  it("names each missing table, and does not let the app's start-up create them", async () => {
    const { code, json } = await check(migratingApp());
    expect(code).toBe(6);
    const missing = json.findings.map(({ problem }) => /app_passkey_(\w+)/.exec(problem)[1]);
    expect(missing).toEqual([
      'credentials',
      'tokens',
      'nonces',
      'autofill_profiles',
      'app_attest_keys',
    ]);
    expect(json.findings[3].fix).toContain(engine.isSql ? 'autofill: true' : 'autofillMigrations');
  });

  it('finds nothing after the migrations', async () => {
    await (await migrate()).destroy?.();
    expect(await check(migratingApp())).toMatchObject({ code: 0, json: { findings: [] } });
  });

  it('names each missing index, with a statement that repairs it', async () => {
    const schema = engine.isSql && tables.schema ? '"Keys".' : '';
    const run = (statement) => queryOnce(used.database.options, statement);
    await run(`DROP TABLE ${schema}app_passkey_nonces`);
    await run(`CREATE TABLE ${schema}app_passkey_nonces (id varchar(32), expires_at bigint)`);
    await run(`CREATE INDEX not_unique ON ${schema}app_passkey_nonces (id, expires_at)`);

    const { findings } = (await check(migratingApp())).json;
    expect(findings).toMatchObject([
      { name: 'missing-index', problem: expect.stringContaining('no unique index on id') },
      { name: 'missing-index', problem: expect.stringContaining('no index on expires_at') },
    ]);
    for (const { fix } of findings) await run(fix);
    expect((await check(migratingApp())).code).toBe(0);
  });
});

describeOn(SQLITE, 'check', (engine) => {
  const used = useDatabase(engine);
  const app = (options, orm?) => [
    TypeOrmModule.forRoot({ ...used.database.options, entities: passkeyEntities, ...orm }),
    PasskeyModule.forRoot({ ...SOUND, ...options }),
  ];

  it("keeps TypeORM's options from changing the tables", async () => {
    const orm = { synchronize: true, migrationsRun: true, migrations: passkeyMigrations };
    expect(namesIn(await check(app({}, orm)))).toEqual([
      ...Array(3).fill('missing-table'),
      'synchronize',
    ]);
    await sql.migratePasskeyTables(used.pool);
    expect(namesIn(await check(app({}, { dropSchema: true })))).toEqual(['drop-schema']);
  });

  it.each([
    ['local-origin', { relyingParty: { origins: ['http://localhost:3000'] } }],
    ['weak-secret', { secret: 'x'.repeat(40) }],
    ['weak-secret', { secret: 'please-change-me-before-going-live' }],
    ['no-rate-limit', { rateLimit: false }],
    ['no-step-up', { stepUpToManage: false }],
    ['plaintext-keys', { encryption: { keys: [SOUND.secret], allowPlaintext: true } }],
    ['debug', { debug: true }],
    ['start-up-warning', { mailer: { send() {} }, mailLanguage: 'auto' }],
  ])('reports %s with a fix, unless it is ignored', async (name, options) => {
    const { code, json, stdout } = await check(app(options));
    expect(code).toBe(6);
    expect(json.findings).toMatchObject([{ name, fix: expect.stringMatching(/^\w+ /) }]);
    expect(stdout).not.toContain(SOUND.secret);
    expect((await check(app(options), '--ignore', `synchronize, ${name}`)).code).toBe(0);
  });

  it('refuses to ignore a finding that does not exist', async () => {
    expect((await check(app(), '--ignore', 'everything')).code).toBe(2);
  });

  it('covers every realm, unless one is named', async () => {
    const storage = sql.sqlStorage(used.pool);
    const realms = () =>
      [undefined, 'admins'].map((realm) => sql.PasskeyModule.forRoot({ ...SOUND, storage, realm }));
    const { findings } = (await check(realms())).json;
    expect(findings).toHaveLength(3);
    expect(findings[0]).toMatchObject({
      realm: 'admins',
      fix: expect.stringContaining('migratePasskeyTables(pool, { realm: "admins" })'),
    });
    await sql.migratePasskeyTables(used.pool, { realm: 'admins' });
    await queryOnce(used.database.options, 'DROP TABLE passkey_nonces');
    expect((await check(realms(), '--realm', 'Admins')).code).toBe(0);
  });

  it("says that it cannot check the tables of the app's own storage", async () => {
    const storage = async (options) => ({ ...(await sql.sqlStorage(used.pool)(options)) });
    const { json } = await check([sql.PasskeyModule.forRoot({ ...SOUND, storage })]);
    expect(json).toEqual({ findings: [], notes: [expect.stringContaining('were not checked')] });
  });
});

describeOn(POSTGRES, 'check', (engine) => {
  const used = useDatabase(engine);

  it("finds TypeORM's tables in a schema of their own", async () => {
    await sql.migratePasskeyTables(used.pool, { schema: 'Keys' });
    const orm = { ...used.database.options, entities: passkeyEntities, schema: 'Keys' };
    const { json } = await check([TypeOrmModule.forRoot(orm), PasskeyModule.forRoot(SOUND)]);
    expect(json.findings).toEqual([]);
  });
});
