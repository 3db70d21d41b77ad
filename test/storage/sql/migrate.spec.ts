import {
  passkeyEntities,
  passkeyMigrations,
  realmSchema,
  recoveryCodeEntities,
  sessionEntities,
} from 'nestjs-passkey';
import { migratePasskeyTables, sqlStorage } from 'nestjs-passkey/sql';
import { storageContractTests } from 'nestjs-passkey/testing';
import { DataSource } from 'typeorm';
import {
  createDatabase,
  describeOn,
  describeOnEachDatabase,
  MYSQL,
  POSTGRES,
} from '../../support/databases.js';
import { ALL_ENTITIES } from '../../support/everything.js';
import { ALL_FEATURES, closePool, openPool, runOn } from '../../support/sql-storage.js';

const CORE = ['passkey_credentials', 'passkey_tokens', 'passkey_nonces'];

function usePool(engine) {
  const held = {};
  beforeEach(async () => {
    held.database = await createDatabase(engine);
    held.pool = openPool(held.database);
  });
  afterEach(async () => {
    await closePool(held.pool);
    await held.database.drop();
  });
  return held;
}

/** The statements with which TypeORM would make the database match these entities. */
async function changesThatTypeOrmWants({ options }, more) {
  const source = await new DataSource({ ...options, ...more }).initialize();
  const { upQueries } = await source.driver
    .createSchemaBuilder()
    .log()
    .finally(() => source.destroy());
  return upQueries.map(({ query }) => query);
}

describeOnEachDatabase('migratePasskeyTables', (engine) => {
  const held = usePool(engine);

  it('creates only the tables of the features that are on, and each only once', async () => {
    expect(await migratePasskeyTables(held.pool)).toEqual(CORE);
    await runOn(held.pool, "INSERT INTO passkey_nonces VALUES ('kept', 1)");
    expect(await migratePasskeyTables(held.pool, { sessionRoutes: true })).toEqual([
      'passkey_session_details',
    ]);
    expect(await migratePasskeyTables(held.pool, { sessionRoutes: true })).toEqual([]);
    const insertAgain = async () =>
      runOn(held.pool, "INSERT INTO passkey_nonces VALUES ('kept', 1)");
    await expect(insertAgain()).rejects.toMatchObject({
      message: expect.stringMatching(/unique|duplicate/i),
    });
  });

  it.each([undefined, 'app_'])(
    'makes exactly the tables that TypeORM expects, with the prefix %s',
    async (prefix) => {
      await migratePasskeyTables(held.pool, { ...ALL_FEATURES, tablePrefix: prefix });
      await migratePasskeyTables(held.pool, {
        realm: 'admins',
        sessionRoutes: true,
        tablePrefix: prefix,
      });
      const admins = realmSchema('admins');
      const entities = [
        ...[ALL_ENTITIES, sessionEntities, recoveryCodeEntities],
        ...[admins.passkeyEntities, admins.sessionEntities],
      ].flat();
      expect(
        await changesThatTypeOrmWants(held.database, { entities, entityPrefix: prefix }),
      ).toEqual([]);
    },
  );

  it("leaves TypeORM's migrations nothing to do", async () => {
    await migratePasskeyTables(held.pool);
    const options = {
      entities: passkeyEntities,
      migrations: passkeyMigrations,
      migrationsRun: true,
    };
    expect(await changesThatTypeOrmWants(held.database, options)).toEqual([]);
  });

  it('can be called by several instances at once', async () => {
    // SQLite's driver blocks the process while it waits for a lock, so there the callers share a connection.
    const pools = Array.from({ length: 5 }, () =>
      held.pool.pragma ? held.pool : openPool(held.database),
    );
    const created = await Promise.all(pools.map((pool) => migratePasskeyTables(pool))).finally(() =>
      Promise.all(pools.filter((pool) => pool !== held.pool).map(closePool)),
    );
    expect(new Set(created.flat())).toEqual(new Set(CORE));
    expect(await changesThatTypeOrmWants(held.database, { entities: passkeyEntities })).toEqual([]);
  });

  it.each([
    [{ sessions: true }, 'sessions is not an option'],
    [{ realm: 'a"; DROP TABLE x' }, 'realm must be'],
    [{ tablePrefix: 'other.' }, 'tablePrefix must be'],
  ])('refuses %j, and creates nothing', async (options, message) => {
    await expect(migratePasskeyTables(held.pool, options)).rejects.toThrow(message);
    expect(await migratePasskeyTables(held.pool)).toEqual(CORE);
  });
});

describeOn(MYSQL, 'migratePasskeyTables', (engine) => {
  const held = usePool(engine);

  it("adds a table after the database's collation has changed", async () => {
    await migratePasskeyTables(held.pool);
    await held.pool.query('ALTER DATABASE CHARACTER SET latin1');
    const later = openPool(held.database);
    const created = await migratePasskeyTables(later, { sessionRoutes: true }).finally(() =>
      later.end(),
    );
    expect(created).toEqual(['passkey_session_details']);
  });
});

describeOn(POSTGRES, 'the option schema', (engine) => {
  const held = usePool(engine);
  const schema = 'Pass-keys';

  it('is created once by two first starts, and holds all tables, which meet the contract', async () => {
    const migrate = (more?) => migratePasskeyTables(held.pool, { schema, ...more });
    expect((await Promise.all([migrate(), migrate()])).flat()).toEqual(CORE);
    const tests = storageContractTests(async (options) => {
      await migrate({ ...ALL_FEATURES, realm: options.realm });
      return sqlStorage(held.pool, { schema })(options);
    });
    for (const { run } of tests) await run();
    const { rows } = await held.pool.query(
      "SELECT DISTINCT schemaname FROM pg_tables WHERE tablename LIKE 'passkey%'",
    );
    expect(rows).toEqual([{ schemaname: schema }]);
  });

  it('stops an app whose passkeys are in another schema, and names the step', async () => {
    await held.pool.query('CREATE TABLE passkey_credentials AS SELECT 1 AS id');
    const step = `SET SCHEMA "${schema}"`;
    await expect(migratePasskeyTables(held.pool, { schema })).rejects.toThrow(step);
    await expect(sqlStorage(held.pool, { schema })({ databaseTimeoutMs: 10_000 })).rejects.toThrow(
      step,
    );
  });
});

describeOn(MYSQL, 'the option schema', (engine) => {
  const held = usePool(engine);

  it('is refused', async () => {
    await expect(migratePasskeyTables(held.pool, { schema: 'passkeys' })).rejects.toThrow(
      'only for PostgreSQL',
    );
  });
});
