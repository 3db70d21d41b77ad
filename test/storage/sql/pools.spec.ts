import { setTimeout as sleep } from 'node:timers/promises';
import { migratePasskeyTables, sqlStorage } from 'nestjs-passkey/sql';
import { createTableStatements } from '../../../src/storage/sql/create-table.js';
import { gate } from '../../support/accounts.js';
import {
  createDatabase,
  describeOn,
  describeOnEachDatabase,
  MYSQL,
  POSTGRES,
  SQLITE,
} from '../../support/databases.js';
import { closePool, openPool, runOn } from '../../support/sql-storage.js';

const DIALECTS = { postgres: 'postgres', mysql: 'mysql', 'better-sqlite3': 'sqlite' };
const LATER = 2 ** 43;

/** Settings with which an app changes what its driver returns. */
const UNUSUAL_SETTINGS = {
  postgres: { max: 4, types: { getTypeParser: () => () => 'parsed by the app' } },
  mysql: {
    connectionLimit: 4,
    rowsAsArray: true,
    nestTables: true,
    namedPlaceholders: true,
    typeCast: () => 0,
  },
};

function useStorage(engine) {
  const held = {
    open: (options) =>
      sqlStorage(held.pool)({ databaseTimeoutMs: 10_000, shareStatements: true, ...options }),
  };
  beforeEach(async () => {
    held.database = await createDatabase(engine);
    held.pool = openPool(held.database, UNUSUAL_SETTINGS[engine.type]);
    await migratePasskeyTables(held.pool);
    held.storage = await held.open();
  });
  afterEach(async () => {
    await closePool(held.pool);
    await held.database.drop();
  });
  return held;
}

function passkeyOf(userId) {
  const json = { transports: [], attestation: {}, capabilities: {}, metadata: {} };
  const flags = { enabled: true, backupEligible: false, backedUp: false, uvInitialized: true };
  const texts = {
    rpId: 'r',
    credentialId: 'c',
    credentialHash: 'h',
    userHandle: 'u',
    stamp: 's',
    aaguid: 'a',
  };
  const others = {
    ordinal: 1,
    algorithm: -7,
    counter: 2 ** 32 - 1,
    createdAt: new Date(5),
    lastUsedAt: null,
  };
  return { ...json, ...flags, ...texts, ...others, label: ':name ? $1 🔑', userId };
}

const spendOn = (connection, nonce) =>
  runOn(connection, `INSERT INTO passkey_nonces VALUES ('${nonce}', 1)`);

describeOnEachDatabase("the SQL storage on the app's pool", (engine) => {
  const held = useStorage(engine);

  it("reads the same values, whatever the pool's settings make of them", async () => {
    const given = passkeyOf('Zoë\\');
    const { id } = await held.storage.passkeys.insert({ ...given, publicKey: 'k' });
    expect(await held.storage.passkeys.listByUsers([given.userId])).toEqual([{ ...given, id }]);
  });

  it.each([
    ['bigint', '9007199254740993'],
    ['varchar(255)', 'Zoë\\u0041'],
  ])(
    "keeps an id as it is, if user_id is a foreign key to the app's users: %s",
    async (type, userId) => {
      const [createTable] = createTableStatements(
        'credentials',
        { realm: 'moved' },
        DIALECTS[engine.type],
      );
      const withForeignKey = createTable
        .replace('varchar(255)', type)
        .replace(/\)( ENGINE.*)?$/, ', FOREIGN KEY (user_id) REFERENCES people (id))');
      await runOn(held.pool, `CREATE TABLE people (id ${type} PRIMARY KEY)`);
      await runOn(held.pool, 'INSERT INTO people VALUES (?)', [userId]);
      await runOn(held.pool, withForeignKey);
      await migratePasskeyTables(held.pool, { realm: 'moved' });
      const { passkeys } = await held.open({ realm: 'moved' });
      expect(await passkeys.insert({ ...passkeyOf('404'), publicKey: 'k' })).toBe('owner gone');
      await passkeys.insert({ ...passkeyOf(userId), publicKey: 'k' });
      expect(await passkeys.listByUsers([userId])).toMatchObject([{ userId }]);
    },
  );

  it("lets the app's code join a transaction through the driver's connection", async () => {
    const refusal = new Error('refused');
    const spend = (nonce, finish) =>
      held.storage.transaction(async ({ manager }) => {
        await spendOn(manager, nonce);
        expect(await held.storage.using(manager).nonces.isSpent(nonce)).toBe(true);
        return finish(manager);
      });
    await expect(spend('undone', () => Promise.reject(refusal))).rejects.toBe(refusal);
    const manager = await spend('kept', (connection) => connection);
    const { nonces } = held.storage;
    expect([await nonces.isSpent('undone'), await nonces.isSpent('kept')]).toEqual([false, true]);
    expect(() => held.storage.using(manager)).toThrow('using() needs the manager of a transaction');
  });

  it('rolls back a transaction that hangs, and refuses what it writes later', async () => {
    const storage = await held.open({ databaseTimeoutMs: 300 });
    const hang = gate();
    let lateWrites;
    const transaction = storage.transaction(async ({ storage: { nonces }, manager }) => {
      await nonces.spend('early', LATER);
      lateWrites = hang.wait().then(() =>
        // SQLite has one connection, which cannot be taken from the app.
        Promise.allSettled([
          nonces.spend('late', LATER),
          ...(engine === SQLITE ? [] : [spendOn(manager, 'raw')]),
        ]),
      );
      await lateWrites;
    });
    await expect(transaction).rejects.toThrow('within 300 ms');
    expect(await held.storage.nonces.spend('early', LATER)).toBe(true);
    hang.open();
    for (const { status } of await lateWrites) expect(status).toBe('rejected');
    expect([await storage.nonces.isSpent('late'), await storage.nonces.isSpent('raw')]).toEqual([
      false,
      false,
    ]);
  });

  it('finds a passkey by its id, beside a caller whose id no column could hold', async () => {
    const { passkeys } = held.storage;
    const { id } = await passkeys.insert({ ...passkeyOf('a'), publicKey: 'k' });
    expect(await Promise.all([passkeys.findById(2 ** 40), passkeys.findById(id)])).toMatchObject([
      undefined,
      { passkey: { id } },
    ]);
  });

  it('names the step for a table that is missing', async () => {
    await expect(held.storage.recoveryCodes.find('a')).rejects.toThrow(
      /passkey_recovery_codes.*migratePasskeyTables/,
    );
  });
});

for (const engine of [MYSQL, POSTGRES]) {
  describeOn(engine, 'the SQL storage', () => {
    const held = useStorage(engine);

    it('fails a transaction whose connection is lost, and goes on with another connection', async () => {
      const kill =
        engine === MYSQL ? 'KILL CONNECTION_ID()' : 'SELECT pg_terminate_backend(pg_backend_pid())';
      for (let round = 0; round < 5; round++) {
        const transaction = held.storage.transaction(async ({ storage, manager }) => {
          await storage.nonces.spend('lost', LATER);
          await manager.query(kill).catch(() => sleep(20));
        });
        await expect(transaction).rejects.toMatchObject({ message: expect.any(String) });
      }
      expect(await held.storage.nonces.spend('lost', LATER)).toBe(true);
    });

    it('leaves connections for other work, however many realms have transactions open', async () => {
      const realms = [held.storage, await held.open(), await held.open()];
      const useBoth = (storage) =>
        storage.transaction(() => sleep(10).then(() => storage.nonces.isSpent('0')));
      expect(await Promise.all([...realms, ...realms].map(useBoth))).toEqual(Array(6).fill(false));
    });
  });
}

describeOn(MYSQL, 'a pool of mysql2 with callbacks', (engine) => {
  const held = useStorage(engine);

  it('works too, and gives a transaction a connection of its own kind', async () => {
    const storage = await sqlStorage(held.pool.pool)({ databaseTimeoutMs: 10_000 });
    await storage.transaction(({ manager }) => spendOn(manager.promise(), 'a'));
    expect(await storage.nonces.isSpent('a')).toBe(true);
  });
});

describeOn(POSTGRES, 'a transaction in which the app ignored an error', (engine) => {
  const held = useStorage(engine);

  it('fails, because PostgreSQL has not committed it', async () => {
    const actions = [];
    const transaction = held.storage.transaction(async ({ storage, manager }) => {
      await storage.afterCommit(() => actions.push('committed'));
      await manager.query('SELECT 1 / 0').catch(() => undefined);
    });
    await expect(transaction).rejects.toThrow('was rolled back');
    expect(actions).toEqual([]);
  });
});

describeOn(SQLITE, "a transaction of the app's own", (engine) => {
  const held = useStorage(engine);

  it("cannot undo the module's writes, which wait for it", async () => {
    held.pool.exec('BEGIN');
    const spent = held.storage.nonces.spend('a', LATER);
    await sleep(30);
    held.pool.exec('ROLLBACK');
    expect([await spent, await held.storage.nonces.isSpent('a')]).toEqual([true, true]);
  });
});

describeOn(SQLITE, "another request's transaction", (engine) => {
  const held = useStorage(engine);

  it('cannot be joined', async () => {
    const pause = gate();
    const transaction = held.storage.transaction(pause.wait);
    await pause.reached;
    expect(() => held.storage.using(held.pool)).toThrow(
      'using() needs the manager of a transaction',
    );
    pause.open();
    await transaction;
  });
});

it('refuses a pool of pg that reads values as binary', () => {
  expect(() => sqlStorage(openPool({ options: POSTGRES }, { binary: true }))).toThrow(
    'binary: true',
  );
});
