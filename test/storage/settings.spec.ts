import { sqlStorage } from 'nestjs-passkey/sql';
import { DefaultNamingStrategy } from 'typeorm';
import pg from 'pg';
import { newEmail, withAccountApp } from '../support/accounts.js';
import { bodyOf } from '../support/client.js';
import { createDatabase, describeOn, MYSQL, POSTGRES, SQLITE } from '../support/databases.js';
import { openPool } from '../support/sql-storage.js';
import { User } from '../support/user.entity.js';

// TypeORM sets this for the whole process, which goes on to run other test files.
afterEach(() => {
  pg.defaults.parseInt8 = false;
});

const LABEL = "Zoë's \\ :key ? $1 🔑";

/** Takes an account through every kind of statement that the module has. */
async function liveALife(app) {
  const email = newEmail();
  const person = await app.redeem(await app.signUpToken(email), { label: LABEL });
  const [as, other] = [{ token: await app.login(person) }, await app.login(person)];
  bodyOf(await app.send('PATCH', `${person.passkey.id}`, { enabled: true }, as));
  expect(bodyOf(await app.get('', as))).toMatchObject([
    { label: LABEL, enabled: true, backed_up: person.passkey.backed_up },
  ]);
  const sessions = bodyOf(await app.get('sessions', as));
  expect(sessions.map(({ current }) => current).sort()).toEqual([false, true]);
  const { id } = sessions.find(({ current }) => !current);
  bodyOf(await app.send('DELETE', `sessions/${id}`, undefined, as), 204);
  expect([await app.statusOf(as.token), await app.statusOf(other)]).toEqual([200, 401]);
  const [code] = await app.newCodes(person);
  const recovered = await app.redeem(await app.tokenForCode({ email }, code), { login: true });
  expect(await app.statusOf(as.token)).toBe(401);
  bodyOf(await app.post('lock-down', {}, { token: recovered.token }), 204);
  expect((await app.post('login', await app.sign(person))).body.code).toBe('passkey_disabled');
  // The DataSource of an app that was refused may still be starting, and log its failure.
  expect(app.logs.filter((line) => !line.endsWith('TypeOrmModule'))).toEqual([]);
}

const strategy = (methods) => ({
  namingStrategy: Object.assign(new DefaultNamingStrategy(), methods),
});
const replication = ({ url }) => ({
  url: undefined,
  replication: { master: { url }, slaves: [{ url }] },
});

// Each row has a name and the settings. If the module refuses them, its message has that name.
const REFUSED = true;

const OF_TYPEORM = [
  ['entityPrefix', { entityPrefix: 'acme_' }],
  ['tableName', strategy({ tableName: (target, given) => (given ?? target).toUpperCase() })],
  [
    'namingStrategy',
    strategy({ columnName: (field, given) => (given ?? field).toUpperCase() }),
    REFUSED,
  ],
  ['isolationLevel', { isolationLevel: 'SERIALIZABLE' }],
  ['cache', { cache: { alwaysEnabled: true, duration: 60_000 } }],
  [
    'those for entities and queries',
    {
      entitySkipConstructor: true,
      relationLoadStrategy: 'query',
      typename: '__typename',
      isolateWhereStatements: true,
      invalidWhereValuesBehavior: { null: 'throw', undefined: 'throw' },
    },
  ],
];

const ONLY_WITH_TYPEORM = new Map([
  [
    SQLITE,
    [
      ['statementCacheSize', { statementCacheSize: 0 }],
      [
        'defaultSafeIntegers',
        { prepareDatabase: (database) => database.defaultSafeIntegers() },
        REFUSED,
      ],
    ],
  ],
  [
    POSTGRES,
    [
      ['replication', replication],
      ['parseInt8 and useUTC', { parseInt8: true, useUTC: true }],
      ['binary', { extra: { binary: true } }],
      ['types', { extra: { types: { getTypeParser: () => String } } }, REFUSED],
    ],
  ],
  [
    MYSQL,
    [
      ['replication', replication],
      ['enableQueryTimeout', { enableQueryTimeout: true, maxQueryExecutionTime: 30_000 }],
      [
        'a typeCast for flags',
        {
          extra: {
            typeCast: (field, next) => (field.type === 'TINY' ? field.string() === '1' : next()),
          },
        },
      ],
      ['typeCast', { extra: { typeCast: (field) => field.string() } }, REFUSED],
    ],
  ],
]);

/** These go to the driver's pool, with both storages. */
const OF_THE_POOL = new Map([
  [SQLITE, []],
  [
    POSTGRES,
    [
      ['one connection', { max: 1 }],
      ['pipeline', { pipeline: true }],
      ['maxUses', { maxUses: 1 }],
      ['client_encoding', { client_encoding: 'LATIN1' }],
      [
        'options',
        {
          options:
            '-c standard_conforming_strings=off -c default_transaction_isolation=serializable',
        },
      ],
    ],
  ],
  [
    MYSQL,
    [
      ['one connection', { connectionLimit: 1 }],
      ['charset', { charset: 'latin1' }],
      [
        'those for values',
        {
          timezone: '+09:00',
          dateStrings: true,
          supportBigNumbers: false,
          bigNumberStrings: false,
          stringifyObjects: true,
          decimalNumbers: true,
          jsonStrings: true,
        },
      ],
      [
        'those for statements',
        { multipleStatements: true, namedPlaceholders: true, noBackslashEscapes: true },
      ],
      [
        'those for connections',
        {
          pipelining: true,
          compress: true,
          disableEval: true,
          resetOnRelease: true,
          gracefulEnd: true,
        },
      ],
      ['-FOUND_ROWS', { flags: ['-FOUND_ROWS'] }, REFUSED],
    ],
  ],
]);

function testEach(engine, rows) {
  it.each(
    rows.map(([name, given, isRefused]) => [name, isRefused ? 'is refused' : 'works', given]),
  )('%s: %s', async (name, outcome, given) => {
    const database = await createDatabase(engine);
    const orm = typeof given === 'function' ? given(database) : given;
    const config = { engine, users: User, database: { ...database, isEmpty: true }, orm };
    try {
      if (outcome === 'works') await withAccountApp(config, liveALife);
      else
        await expect(withAccountApp(config)).rejects.toThrow(
          new RegExp(`^nestjs-passkey: .*${name}`),
        );
    } finally {
      await database.drop();
    }
  });
}

for (const [engine, ownRows] of ONLY_WITH_TYPEORM) {
  const poolRows = OF_THE_POOL.get(engine).map(([name, extra, isRefused]) => [
    name,
    { extra },
    isRefused,
  ]);
  describeOn(engine, "the DataSource's settings", () =>
    testEach(engine, [...OF_TYPEORM, ...ownRows, ...poolRows]),
  );
  if (poolRows.length > 0)
    describeOn(engine, "the settings of the SQL storage's pool", () =>
      testEach({ ...engine, isSql: true }, poolRows),
    );
}

// TypeORM itself cannot start with this.
describeOn(MYSQL, 'a pool with a queryFormat', (engine) => {
  it('is refused', async () => {
    const pool = openPool(
      { options: { type: 'mysql', url: process.env[engine.variable] } },
      { queryFormat: (sql) => sql },
    );
    await expect(
      sqlStorage(pool)({ databaseTimeoutMs: 10_000 }).finally(() => pool.end()),
    ).rejects.toThrow('queryFormat');
  });
});
