import { migratePasskeyTables, sqlStorage } from 'nestjs-passkey/sql';
import { storageContractTests } from 'nestjs-passkey/testing';
import { DataSource } from 'typeorm';
import {
  createDatabase,
  describeOn,
  describeOnEachDatabase,
  SQLITE,
} from '../support/databases.js';
import { poolOf } from '../support/sql-storage.js';

/** Gives a factory for the enclosing suite, which first creates the tables of the realm that it is asked for. */
function useSqlStorage(engine, overrides?) {
  let database, dataSource;
  beforeAll(async () => {
    database = await createDatabase(engine);
    dataSource = await new DataSource(database.options).initialize();
  });
  afterAll(async () => {
    await dataSource?.destroy();
    await database?.drop();
  });
  return async (options) => {
    const { realm, sessionRoutes, recoveryCodes } = options;
    const pool = poolOf(dataSource);
    await migratePasskeyTables(pool, {
      realm,
      sessionRoutes,
      recoveryCodes,
      autofill: true,
      appAttest: true,
    });
    return sqlStorage(pool)({ ...options, ...overrides });
  };
}

for (const shareStatements of [true, false]) {
  describeOnEachDatabase(`the SQL storage, with shareStatements: ${shareStatements},`, (engine) => {
    const factory = useSqlStorage(engine, { shareStatements });
    for (const { name, run } of storageContractTests(factory)) it(name, run);
  });
}

describeOn(SQLITE, 'storageContractTests', (engine) => {
  const factory = useSqlStorage(engine);
  const namesOf = (tests) => tests.map(({ name }) => name);
  const OPTIONAL = [
    'realms',
    'sessionDetails',
    'recoveryCodes',
    'autofillProfiles',
    'appAttestKeys',
  ];
  const lacking = (stores) => async (options) =>
    Object.assign(
      await factory(options),
      Object.fromEntries(stores.map((name) => [name, undefined])),
    );

  it.each(OPTIONAL)('leaves out the tests of %s, and only those, if it is told to', (part) => {
    const all = namesOf(storageContractTests(factory));
    const rest = namesOf(storageContractTests(factory, { without: [part] }));
    expect(rest).toEqual(all.filter((name) => !name.startsWith(`${part}: `)));
    expect(rest.length).toBeLessThan(all.length);
  });

  it('passes a storage that has none of the optional parts, and asks it for none', async () => {
    const asked = [];
    const minimal = (options) => (asked.push(options), lacking(OPTIONAL)(options));
    for (const { run } of storageContractTests(minimal, { without: OPTIONAL })) await run();
    const options = { realm: undefined, sessionRoutes: false, recoveryCodes: false };
    expect(asked).toMatchObject([options, options]);
  });

  it.each(['autofillProfiles', 'appAttestKeys'])(
    'fails each test of %s if the store is missing unannounced',
    async (store) => {
      const tests = storageContractTests(lacking([store])).filter(({ name }) =>
        name.startsWith(store),
      );
      expect(tests).toHaveLength(3);
      for (const { run } of tests)
        await expect(run()).rejects.toThrow(`pass without: ['${store}']`);
    },
  );

  it.each([
    ['ignores the realm', () => undefined],
    ['keeps all named realms together', (realm) => realm && 'named'],
  ])('fails each test of realms for a factory that %s', async (_, realmFor) => {
    const shared = (options) => factory({ ...options, realm: realmFor(options.realm) });
    const tests = storageContractTests(shared).filter(({ name }) => name.startsWith('realms'));
    expect(tests).toHaveLength(4);
    for (const { run } of tests)
      await expect(run()).rejects.toMatchObject({ code: 'ERR_ASSERTION' });
  });

  it('refuses a part that is not optional, and a storage in place of a factory', () => {
    for (const without of [['passkeys'], 'realms'])
      expect(() => storageContractTests(factory, { without })).toThrow('without must be a list of');
    expect(() => storageContractTests({ passkeys: {} })).toThrow('needs a function');
  });
});
