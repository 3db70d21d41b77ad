import { Injectable } from '@nestjs/common';
import { EventEmitter2, EventEmitterModule } from '@nestjs/event-emitter';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Test } from '@nestjs/testing';
import Sqlite from 'better-sqlite3';
import { Redis } from 'ioredis';
import {
  getRealmToken,
  migrationsAt,
  Passkey,
  PasskeyEvents,
  passkeyMigrations,
  PasskeyService,
  realmSchema,
} from 'nestjs-passkey';
import { migratePasskeyTables, PasskeyModule, sqlStorage } from 'nestjs-passkey/sql';
import { signInWithPasskey } from 'nestjs-passkey/testing';
import { DataSource } from 'typeorm';
import { BASE_OPTIONS } from '../../support/app.js';
import { bodyOf, expectRefusal, ORIGIN } from '../../support/client.js';
import { createDatabase, describeOnEachDatabase, SQLITE } from '../../support/databases.js';
import { JwtAuthGuard } from '../../support/jwt.js';
import { createUsers } from '../../support/migrations.js';
import { describeIf } from '../../support/needs.js';
import { Admin, ENTITIES, useRealmApp, withRealmApp } from './realm-app.js';

describe('an app with two realms', () => {
  const app = useRealmApp({ engine: SQLITE, module: { imports: [EventEmitterModule.forRoot()] } });

  it("relates an admin to the admins' passkeys, and deletes those with the admin", async () => {
    const { user, admin } = await app.enrolledTwins();
    const admins = app.dataSource.getRepository(Admin);
    const { passkeys } = await admins.findOne({
      where: { id: admin.id },
      relations: { passkeys: true },
    });
    expect(passkeys).toEqual([expect.any(Passkey)]);
    expect(passkeys[0]).toMatchObject({
      credentialId: admin.passkey.credential_id,
      provider: null,
    });
    await admins.delete(admin.id);
    expect(await app.rows(['admins_credentials'])).toEqual([[]]);
    await app.login(user);
  });

  it("sends a realm's events only to that realm's listeners", async () => {
    const { admin } = await app.enrolledTwins();
    const heard = [];
    app.nest.get(PasskeyEvents).on('passkey.logged_in', () => heard.push('users'));
    app.nest
      .get(getRealmToken(PasskeyEvents, 'admins'))
      .on('passkey.logged_in', () => heard.push('admins'));
    for (const name of ['passkey.logged_in', 'admins.passkey.logged_in'])
      app.nest.get(EventEmitter2).on(name, () => heard.push(name));
    await app.admins.login(admin);
    expect(heard).toEqual(['admins', 'admins.passkey.logged_in']);
  });

  it('has an OpenAPI id of its own for each route', () => {
    const { paths } = SwaggerModule.createDocument(app.nest, new DocumentBuilder().build());
    const ids = Object.values(paths).flatMap((methods) =>
      Object.values(methods).map(({ operationId }) => operationId),
    );
    expect(paths).toHaveProperty(['/api/admins/passkeys/login']);
    expect(new Set(ids).size).toBe(ids.length);
  });
});

describe("the .well-known files of an app's realms", () => {
  const site = (origin, ...relatedOrigins) => ({ origins: [origin], relatedOrigins });
  const configWith = (relyingParty) => ({
    engine: SQLITE,
    options: {
      pages: true,
      cookie: true,
      relyingParty: site(ORIGIN, 'https://shop.example', 'https://both.example'),
    },
    adminOptions: { relyingParty },
  });

  it("are joined for one RP ID, and lead to the default realm's page", () =>
    withRealmApp(
      configWith(site(ORIGIN, 'https://both.example', 'https://staff.example')),
      async (app) => {
        expect(bodyOf(await app.get('/.well-known/webauthn')).origins).toEqual(
          ['shop', 'both', 'staff'].map((name) => `https://${name}.example`),
        );
        expect(bodyOf(await app.get('/.well-known/passkey-endpoints')).manage).toBe(
          `${ORIGIN}/api/passkeys/ui/manage`,
        );
      },
    ));

  it('stay apart for different RP IDs', () =>
    withRealmApp(
      configWith(site('https://admin.example', 'https://staff.example')),
      async (app) => {
        const originsAt = async (host) =>
          bodyOf(await app.get('/.well-known/webauthn', { host })).origins;
        expect(await originsAt('Admin.example:443')).toEqual(['https://staff.example']);
        expect(await originsAt('acme.example')).toEqual([
          'https://shop.example',
          'https://both.example',
        ]);
      },
    ));
});

describeIf(process.env.TEST_REDIS_URL, 'TEST_REDIS_URL', 'realms that share a Redis server', () => {
  it('count requests apart', async () => {
    const redis = new Redis(process.env.TEST_REDIS_URL, { keyPrefix: `${crypto.randomUUID()}:` });
    await redis.ping();
    await withRealmApp(
      { engine: SQLITE, options: { rateLimit: { perMinute: 1, redis } } },
      async (app) => {
        await app.options();
        expectRefusal(await app.post('verify/options', {}), 429, 'rate_limited');
        bodyOf(await app.admins.post('verify/options', {}));
      },
    ).finally(() => redis.disconnect());
  });
});

describeOnEachDatabase("a realm's migrations", (engine) => {
  it('make its tables beside the default ones, and revert only those', async () => {
    const database = await createDatabase(engine);
    const admins = realmSchema('admins');
    const source = await new DataSource({
      ...database.options,
      entities: [...ENTITIES, ...admins.sessionEntities, ...admins.recoveryCodeEntities],
      migrations: [
        createUsers(),
        ...migrationsAt(1767225600000, passkeyMigrations),
        ...[
          admins.passkeyMigrations,
          admins.sessionMigrations,
          admins.recoveryCodeMigrations,
        ].flat(),
      ],
    }).initialize();
    const changes = async () =>
      (await source.driver.createSchemaBuilder().log()).upQueries
        .map(({ query }) => query)
        .filter((query) => query.includes('passkey_'));
    try {
      expect(await source.runMigrations()).toHaveLength(5);
      expect(await changes()).toEqual([]);
      for (let count = 0; count < 3; count++) await source.undoLastMigration();
      expect(await source.query('SELECT id FROM passkey_credentials')).toEqual([]);
      await expect(source.query('SELECT id FROM passkey_admins_credentials')).rejects.toThrow(
        'passkey_admins_credentials',
      );
    } finally {
      await source.destroy();
      await database.drop();
    }
  });
});

it("names a realm's list of entities or migrations, if the app forgets it", async () => {
  const withoutAutoLoading = { autoLoadEntities: false, entities: ENTITIES };
  await expect(
    withRealmApp({
      engine: SQLITE,
      orm: withoutAutoLoading,
      options: { recovery: { email: true }, sessionRoutes: false },
      adminOptions: { sessionRoutes: true },
    }),
  ).rejects.toThrow("add ...realmSchema('admins').sessionEntities");
  await withRealmApp({ engine: SQLITE }, async (app) => {
    const { admin } = await app.enrolledTwins();
    await app.dataSource.query('DROP TABLE passkey_admins_recovery_codes');
    bodyOf(await app.admins.get('recovery-codes', { token: await app.admins.login(admin) }), 500);
    expect(app.logs.join()).toContain("Add ...realmSchema('admins').recoveryCodeMigrations");
  });
});

describe('the modules of several realms', () => {
  const database = new Sqlite(':memory:');
  let app;
  beforeAll(() =>
    Promise.all(
      [undefined, 'admins', 'staff'].map((realm) => migratePasskeyTables(database, { realm })),
    ),
  );
  afterEach(() => app?.close().catch(() => undefined));
  afterAll(() => database.close());

  class Users {
    findById = (id) => ({ id });
    findByEmail = () => undefined;
  }
  const moduleFor = (realm?, options?) =>
    PasskeyModule.forRoot({
      ...BASE_OPTIONS,
      authGuards: [],
      realm,
      users: Users,
      storage: sqlStorage(database),
      ...options,
    });
  const start = async (imports, options?) =>
    (app = await Test.createTestingModule({ imports }, options).compile()).init();

  it.each([
    [[undefined, 'admins', 'staff']],
    [['admins', undefined, 'staff']],
    [['admins', 'staff', undefined]],
  ])("give the default realm's service for the class, in the order %j", async (realms) => {
    await start(realms.map((realm) => moduleFor(realm)));
    expect(app.get(PasskeyService)).toBe(app.get(getRealmToken(PasskeyService, undefined)));
    expect(app.get(PasskeyService)).not.toBe(app.get(getRealmToken(PasskeyService, 'staff')));
  });

  it("give the default realm's service also if Nest tells modules apart by their content", async () => {
    await start([moduleFor('admins'), moduleFor(), moduleFor('staff')], {
      moduleIdGeneratorAlgorithm: 'deep-hash',
    });
    expect(app.get(PasskeyService)).toBe(app.get(getRealmToken(PasskeyService, undefined)));
  });

  it("work without a default realm, and give a realm's own classes its own services", async () => {
    let injected;
    @Injectable()
    class Mailer {
      constructor(events: PasskeyEvents) {
        injected = events;
      }
      send() {}
    }
    await start([moduleFor('admins', { mailer: Mailer }), moduleFor('staff')]);
    expect(injected).toBe(app.get(getRealmToken(PasskeyEvents, 'admins')));
    expect((await signInWithPasskey(app, 'a', { realm: 'staff' })).passkey.userId).toBe('a');
  });

  const oneStorageForAll = () => {
    let storage;
    return { storage: (options) => (storage ??= sqlStorage(database)(options)) };
  };

  it.each(
    [
      [
        'the realm "admins" is set up twice',
        () => [moduleFor('admins'), moduleFor('Admins', { prefix: 'other' })],
      ],
      [
        'have the same prefix',
        () => [moduleFor(), moduleFor('admins', { prefix: '/api/passkeys/' })],
      ],
      [
        'got the same storage object',
        (shared = oneStorageForAll()) => [
          moduleFor(undefined, shared),
          moduleFor('admins', shared),
        ],
      ],
      [
        'cannot have global: false',
        () => [moduleFor(undefined, { global: false }), moduleFor('admins')],
      ],
      [
        'have the same guard in authGuards',
        () =>
          [undefined, 'admins'].map((realm) => moduleFor(realm, { authGuards: [JwtAuthGuard] })),
      ],
      ['realm must be at most 16 letters and digits', () => [moduleFor('back_office')]],
    ].map(([message, makeImports]) => ({ message, makeImports })),
  )('stop start-up with "$message"', async ({ message, makeImports }) => {
    await expect((async () => start(makeImports()))()).rejects.toThrow(message);
  });
});
