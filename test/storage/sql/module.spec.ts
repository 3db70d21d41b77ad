import { Global, Module } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import Sqlite from 'better-sqlite3';
import * as root from 'nestjs-passkey';
import * as appAttest from 'nestjs-passkey/app-attest';
import * as autofill from 'nestjs-passkey/autofill';
import * as sql from 'nestjs-passkey/sql';
import * as sqlAppAttest from 'nestjs-passkey/sql/app-attest';
import * as sqlAutofill from 'nestjs-passkey/sql/autofill';
import { signInWithPasskey } from 'nestjs-passkey/testing';
import { build } from 'esbuild';
import { BASE_OPTIONS } from '../../support/app.js';
import { AUTOFILL_KEY } from '../../support/everything.js';
import { foreignPasskey } from '../../support/transactions.js';

const {
  migratePasskeyTables,
  PasskeyEvents,
  PasskeyModule,
  PasskeyService,
  PasskeyStorage,
  sqlStorage,
} = sql;
const SETTINGS = { relyingParty: BASE_OPTIONS.relyingParty, secret: BASE_OPTIONS.secret };

class Users {
  findById = (id) => ({ id, email: `${id}@acme.example` });
  findByEmail = () => undefined;
}

let database, app, logs;
beforeEach(async () => {
  await migratePasskeyTables((database = new Sqlite(':memory:')));
  logs = [];
});
afterEach(async () => {
  await app?.close();
  app = undefined;
  database.close();
});

async function start(...imports) {
  const logger = {
    log: () => undefined,
    warn: () => undefined,
    error: (message) => logs.push(message),
  };
  app = await Test.createTestingModule({ imports }).setLogger(logger).compile();
  return app.init();
}

const forRoot = (options?) =>
  PasskeyModule.forRoot({ ...SETTINGS, users: Users, storage: sqlStorage(database), ...options });

describe('the entry points without TypeORM', () => {
  const missingIn = (entry, original) => Object.keys(original).filter((name) => !(name in entry));

  it('export every name that needs no TypeORM', () => {
    const needsTypeOrm = /Entities$|Migrations$|^(HasPasskeys|migrationsAt|realmSchema)$/;
    const missing = [
      missingIn(sql, root),
      missingIn(sqlAutofill, autofill),
      missingIn(sqlAppAttest, appAttest),
    ];
    expect(missing.flat().filter((name) => !needsTypeOrm.test(name))).toEqual([]);
    expect(sql.PasskeyGuard).toBe(root.PasskeyGuard);
  });

  it.each([
    ['./src/sql.ts', false],
    ['./src/features/autofill/sql/index.ts', false],
    ['./src/features/app-attest/sql/index.ts', false],
    ['./src/tools/testing/index.ts', false],
    ['./src/index.ts', true],
  ])('%s loads TypeORM: %s', async (entry, loadsTypeOrm) => {
    const { metafile } = await build({
      entryPoints: [entry],
      bundle: true,
      packages: 'external',
      platform: 'node',
      write: false,
      metafile: true,
      logLevel: 'silent',
    });
    const imported = Object.values(metafile.inputs).flatMap(({ imports }) =>
      imports.map(({ path }) => path),
    );
    expect(imported.some((path) => path.includes('typeorm'))).toBe(loadsTypeOrm);
  });
});

describe('the storage option', () => {
  it('may come from useFactory, or stand beside it', async () => {
    @Global()
    @Module({ providers: [{ provide: 'DATABASE', useValue: database }], exports: ['DATABASE'] })
    class DatabaseModule {}

    await start(
      DatabaseModule,
      PasskeyModule.forRootAsync({
        users: Users,
        inject: ['DATABASE'],
        useFactory: (given) => ({ ...SETTINGS, storage: sqlStorage(given) }),
      }),
    );
    const { passkey } = await signInWithPasskey(app, 'a');
    await app.close();
    await start(
      PasskeyModule.forRootAsync({
        users: Users,
        storage: sqlStorage(database),
        useFactory: () => SETTINGS,
      }),
    );
    expect(await app.get(PasskeyService).list('a')).toMatchObject([{ id: passkey.id }]);
  });

  it('gives the app transactions, whose events wait for the commit', async () => {
    await start(forRoot());
    const [passkeys, events] = [app.get(PasskeyService), []];
    await passkeys.import('a', foreignPasskey());
    app.get(PasskeyEvents).on('passkey.removed', ({ userId }) => events.push(userId));
    const removeAll = (finish) =>
      app.get(PasskeyStorage).transaction(async ({ manager }) => {
        await passkeys.using(manager).removeAll('a');
        expect(events).toEqual([]);
        await finish();
      });
    await expect(removeAll(() => Promise.reject(new Error('refused')))).rejects.toThrow('refused');
    expect([await passkeys.list('a'), events]).toMatchObject([[{ userId: 'a' }], []]);
    await removeAll(() => undefined);
    expect([await passkeys.list('a'), events]).toEqual([[], ['a']]);
  });

  it('names a forgotten table at start-up, and logins go on', async () => {
    await start(forRoot({ sessionRoutes: true }));
    expect(logs).toEqual([
      expect.stringMatching(/lacks passkey_session_details.*"sessionRoutes":true/),
    ]);
    expect((await signInWithPasskey(app, 'a')).headers.Authorization).toMatch(/^Bearer pkt_/);
  });

  const withoutProfiles = async (options) => ({
    ...(await sqlStorage(database)(options)),
    autofillProfiles: undefined,
  });
  const bothStorages = () => ({
    storage: sqlStorage(database),
    useFactory: () => ({ ...SETTINGS, storage: sqlStorage(database) }),
  });

  it.each([
    ['storage must be sqlStorage(pool)', () => [forRoot({ storage: undefined })]],
    ['storage must be sqlStorage(pool)', () => [forRoot({ storage: database })]],
    ['its result has no nonces, tokens', () => [forRoot({ storage: () => ({ passkeys: {} }) })]],
    [
      'give a pool of pg or mysql2',
      () => [forRoot({ storage: sqlStorage('postgres://localhost') })],
    ],
    [
      'storage is given twice',
      () => [PasskeyModule.forRootAsync({ users: Users, ...bothStorages() })],
    ],
    ['users must be a provider class', () => [forRoot({ users: { entity: Users } })]],
    ['dataSource is for TypeORM', () => [forRoot({ dataSource: 'main' })]],
    [
      "needs the PasskeyModule of 'nestjs-passkey/sql'",
      () => [root.PasskeyModule.forRoot({ ...SETTINGS, users: Users, storage: 1 })],
    ],
    [
      'no autofillProfiles store',
      () => [
        forRoot({ storage: withoutProfiles }),
        sqlAutofill.AutofillModule.forRoot({ keys: [AUTOFILL_KEY] }),
      ],
    ],
  ])('stops start-up with "%s"', async (message, makeImports) => {
    await expect((async () => start(...makeImports()))()).rejects.toThrow(message);
  });
});
