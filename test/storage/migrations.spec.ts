import { HasPasskeys, migrationsAt, passkeyMigrations } from 'nestjs-passkey';
import { AutofillService } from 'nestjs-passkey/autofill';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { withApp } from '../support/app.js';
import { certify } from '../support/certificates.js';
import { bodyOf } from '../support/client.js';
import { createDatabase, describeOn, describeOnEachDatabase, MYSQL } from '../support/databases.js';
import { ALL_ENTITIES, ALL_MIGRATIONS, optionalModules } from '../support/everything.js';
import { IPhone } from '../support/iphone.js';
import { AddDeviceNotes, createUsers } from '../support/migrations.js';

const root = await certify(undefined, { ca: true });

@Entity('users')
class User {
  @PrimaryGeneratedColumn('uuid') id: string;
  @Column() name: string;
  @Column() email: string;
  @HasPasskeys() passkeys;
}

const CreateUsers = createUsers();
const placed = () => migrationsAt(1700000000500, ALL_MIGRATIONS);
const TABLES = ['credentials', 'tokens', 'nonces', 'autofill_profiles', 'app_attest_keys'];

function useDatabase(engine, createWith?) {
  let database;
  beforeEach(async () => (database = await createDatabase(engine, createWith)));
  afterEach(async () => {
    delete process.env.PASSKEY_DANGEROUSLY_DROP_TABLES;
    await database.drop();
  });
  return (migrations, work, orm?) =>
    withApp(
      {
        database,
        users: User,
        orm: { entities: [User, ...ALL_ENTITIES], migrations, migrationsRun: true, ...orm },
        module: { imports: optionalModules({}, root.pem) },
      },
      work,
    );
}

async function history({ dataSource }, table = 'migrations') {
  return (await dataSource.query(`SELECT name FROM ${table} ORDER BY id`)).map(({ name }) => name);
}

describeOnEachDatabase('migration:revert', (engine) => {
  const migrated = useDatabase(engine);

  it('refuses to drop passkeys, profiles or keys, says why, and drops nothing', () =>
    migrated([CreateUsers, ...ALL_MIGRATIONS], async (app) => {
      const person = await app.enrol();
      const token = await app.login(person);
      await app.nest.get(AutofillService).saveProfile(person.id, { phone: '1' });
      const { challenge } = bodyOf(await app.post('/api/app-attest/challenge'));
      bodyOf(await app.post('/api/app-attest/keys', await new IPhone(root).attest(challenge)));
      const before = await app.rows(TABLES);

      for (const table of ['app_attest_keys', 'autofill_profiles', 'credentials']) {
        await expect(app.dataSource.undoLastMigration()).rejects.toThrow(
          new RegExp(`drop passkey_${table}.*PASSKEY_DANGEROUSLY_DROP_TABLES=1`),
        );
        // As the message advises, to get at an earlier migration.
        await app.dataSource.undoLastMigration({ fake: true });
      }
      await app.dataSource.runMigrations();
      expect(await app.rows(TABLES)).toEqual(before);
      bodyOf(await app.get('/me', { token }));
    }));

  it('drops them only under PASSKEY_DANGEROUSLY_DROP_TABLES=1', () =>
    migrated([CreateUsers, ...passkeyMigrations], async (app) => {
      await app.enrol();
      for (const value of ['', '0', 'false']) {
        process.env.PASSKEY_DANGEROUSLY_DROP_TABLES = value;
        await expect(app.dataSource.undoLastMigration()).rejects.toThrow(
          'drop passkey_credentials',
        );
      }
      process.env.PASSKEY_DANGEROUSLY_DROP_TABLES = '1 ';
      await app.dataSource.undoLastMigration();
      expect(await history(app)).toEqual([new CreateUsers().name]);
      const runner = app.dataSource.createQueryRunner();
      expect(await runner.hasTable('passkey_credentials').finally(() => runner.release())).toBe(
        false,
      );
    }));

  it('goes on where a table is already gone', () =>
    migrated([CreateUsers, ...ALL_MIGRATIONS], async (app) => {
      await app.dataSource.query('DROP TABLE passkey_app_attest_keys');
      await app.dataSource.undoLastMigration();
      expect(await history(app)).toHaveLength(3);
    }));
});

describeOnEachDatabase('migrationsAt', (engine) => {
  const migrated = useDatabase(engine);

  it("lets the app's later migration refer to passkeys on a fresh database, and be reverted first", () =>
    migrated([CreateUsers, AddDeviceNotes, ...placed()], async (app) => {
      expect(await history(app)).toEqual([
        'CreateUsers1700000000000',
        'CreatePasskeyTables1700000000500',
        'CreatePasskeyAutofillTables1700000000500',
        'CreatePasskeyAppAttestTables1700000000500',
        'AddDeviceNotes1700000001000',
      ]);
      const person = await app.enrol();
      await app.dataSource.undoLastMigration();
      await app.login(person);
      const { upQueries } = await app.dataSource.driver.createSchemaBuilder().log();
      expect(upQueries.filter(({ query }) => query.includes('passkey_'))).toEqual([]);
    }));

  it('takes over from the migrations that have already run, and keeps every row', async () => {
    const orm = { migrationsTableName: 'history' };
    const [person, rows] = await migrated(
      [CreateUsers, ...ALL_MIGRATIONS],
      async (app) => [await app.enrol(), await app.rows(TABLES)],
      orm,
    );
    await migrated(
      [CreateUsers, ...placed()],
      async (app) => {
        expect(await app.rows(TABLES)).toEqual(rows);
        expect((await history(app, 'history')).map((name) => name.slice(-13))).toEqual([
          '1700000000000',
          ...Array(3).fill('1700000000500'),
        ]);
        await app.login(person);
        await app.dataSource.undoLastMigration();
        await app.dataSource.undoLastMigration();
        await expect(app.dataSource.undoLastMigration()).rejects.toThrow(
          'drop passkey_credentials',
        );
      },
      orm,
    );
  });
});

it.each([[1700000000], ['1700000000500'], [NaN], [9000000000001]])(
  'migrationsAt refuses the timestamp %p',
  (timestamp) =>
    expect(() => migrationsAt(timestamp, passkeyMigrations)).toThrow('timestamp must be'),
);

describeOn(MYSQL, 'uuid users', (engine) => {
  const migrated = useDatabase(engine, {
    mysql: 'CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci',
  });

  it.each(['utf8mb4_unicode_ci', 'utf8mb4_bin', 'latin1_swedish_ci'])(
    'migrate and sign in where their table has the collation %s, and the database another',
    (collation) =>
      migrated([createUsers(`InnoDB COLLATE ${collation}`), ...ALL_MIGRATIONS], async (app) => {
        const person = await app.enrol();
        const token = await app.login(person);
        bodyOf(await app.send('PUT', '/api/autofill/profile', { phone: '1' }, { token }));
        const { upQueries } = await app.dataSource.driver.createSchemaBuilder().log();
        expect(upQueries.filter(({ query }) => query.includes('passkey_'))).toEqual([]);
        await app.dataSource.getRepository(User).delete(person.id);
        expect(await app.rows(['credentials', 'autofill_profiles'])).toEqual([[], []]);
      }),
  );
});
