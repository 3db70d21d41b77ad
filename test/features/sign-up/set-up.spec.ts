import { ForbiddenException } from '@nestjs/common';
import {
  HasPasskeys,
  PasskeyAccountService,
  passkeyEntities,
  passkeyMigrations,
  recoveryCodeMigrations,
  sessionMigrations,
} from 'nestjs-passkey';
import { Column, CreateDateColumn, Entity, PrimaryGeneratedColumn, VersionColumn } from 'typeorm';
import { newEmail, withAccountApp } from '../../support/accounts.js';
import { withApp } from '../../support/app.js';
import { bodyOf, expectRefusal } from '../../support/client.js';
import { createDatabase, describeOnEachDatabase, SQLITE } from '../../support/databases.js';
import { createUsers } from '../../support/migrations.js';

@Entity('members')
class Member {
  @PrimaryGeneratedColumn('uuid') id: string;
  @Column({ unique: true }) email: string;
  @Column({ type: 'varchar', length: 20, nullable: true }) name: string;
  @Column({ type: 'varchar' }) plan: string;
  @Column({ default: 0 }) credits: number;
  @Column({ type: 'varchar' }) theme = 'dark';
  @CreateDateColumn() createdAt: Date;
  @VersionColumn() version: number;
  @HasPasskeys() passkeys;
}

class FreeSignUp {
  create(fields, manager) {
    return manager.save(manager.create(Member, { ...fields, plan: 'free' }));
  }
}

const withMembers = (options, work?, config?) =>
  withAccountApp(
    { engine: SQLITE, users: Member, options: { signUp: FreeSignUp, ...options }, ...config },
    work,
  );

describe('the options for accounts', () => {
  it('are off by default, and then have no route and no table', () =>
    withApp({ engine: SQLITE, users: Member, orm: { autoLoadEntities: true } }, async (app) => {
      for (const route of ['signup', 'recover', 'recover/code', 'recovery-codes'])
        bodyOf(await app.post(route, {}), 404);
      for (const route of ['sessions', 'recovery-codes']) bodyOf(await app.get(route), 404);
      const tables = await app.dataSource.query(
        "SELECT name FROM sqlite_master WHERE type = 'table' AND name LIKE 'passkey%'",
      );
      expect(tables).toHaveLength(3);
      await expect(app.nest.get(PasskeyAccountService).countRecoveryCodes(1)).rejects.toThrow(
        'recovery: { codes: true }',
      );
    }));

  it.each([
    [{ signUp: true }, /Member also needs a value for plan\. Give signUp a class/],
    [{ users: { entity: Member, email: 'plan' } }, 'signUp needs a unique index on Member.plan'],
    [{ signUp: 'yes' }, 'signUp must be true, false or a class'],
    [{ signUp: class Empty {} }, 'signUp needs a create method'],
    [{ mailer: {} }, 'mailer needs a send method'],
    [{ mailer: undefined }, 'recovery.email needs a mailer'],
    [{ recovery: true }, 'recovery must say how'],
    [{ recovery: { code: true } }, 'recovery.code is not an option'],
    [{ routes: false }, 'signUp needs the routes'],
    [{ enrollUrl: undefined }, 'enrollUrl is required without pages'],
    [{ enrollUrl: 'http://acme.example/enroll' }, 'enrollUrl must use https'],
    [{ enrollUrl: '//evil.example' }, 'enrollUrl must be a path'],
    [{ enrollUrl: '/#/enroll' }, 'enrollUrl must have no # part'],
  ])('stop start-up for %j', (options, message) =>
    expect(withMembers(options)).rejects.toThrow(message),
  );

  it('stop start-up without the entities for the codes', () =>
    expect(
      withMembers({}, undefined, {
        orm: { autoLoadEntities: false, entities: [Member, ...passkeyEntities] },
      }),
    ).rejects.toThrow('add ...recoveryCodeEntities'));

  it('take no recovery token of a kind that has been switched off', () =>
    withMembers({}, async (app) => {
      const { user, ...person } = await app.redeem(await app.signUpToken(), { login: true });
      const tokens = {
        email: await app.recoveryToken(user),
        codes: await app.tokenForCode(user, (await app.newCodes(person))[0]),
      };
      for (const kind of ['email', 'codes']) {
        const statusesOf = (on) =>
          Promise.all(
            Object.values(tokens).map(
              async (token) => (await on.post('register/options', {}, { token })).status,
            ),
          );
        expect(
          await withMembers({ recovery: { [kind]: true } }, statusesOf, { database: app.database }),
        ).toEqual(kind === 'email' ? [200, 401] : [401, 200]);
      }
    }));
});

describeOnEachDatabase('a signUp class', (engine) => {
  let create;
  class AdjustableSignUp {
    create = (...parameters) => create(...parameters);
  }

  it('writes in the transaction of the passkey, and must return a new user with the given email', () =>
    withMembers(
      { signUp: AdjustableSignUp },
      async (app) => {
        const email = newEmail();
        const token = await app.signUpToken(email, 'Name');
        const save = (fields, manager) => new FreeSignUp().create(fields, manager);
        const attempt = async (withCreate) => ((create = withCreate), (await app.prepare(token))());

        bodyOf(
          await attempt((fields, manager) =>
            save(fields, manager).then(() => Promise.reject(new ForbiddenException())),
          ),
          403,
        );
        bodyOf(await attempt((fields, manager) => save({ email: `x${email}` }, manager)), 500);
        bodyOf(await attempt(async (fields, manager) => void (await save(fields, manager))), 500);
        if (engine !== SQLITE)
          expectRefusal(
            await attempt((fields, manager) => save({ email, name: 'x'.repeat(21) }, manager)),
            400,
            'validation_failed',
          );
        expect(await app.dataSource.getRepository(Member).count()).toBe(0);
        expect(app.logs.join()).toMatch(/exactly the email.*must return the new user/s);

        bodyOf(await attempt(save));
        expect(await app.usersWith(email)).toMatchObject([
          { name: 'Name', plan: 'free', passkeys: [{}] },
        ]);
      },
      { engine },
    ));
});

describe('a signUp class with wouldRefuseEmail', () => {
  class PickySignUp extends FreeSignUp {
    wouldRefuseEmail = (email) => email.startsWith('taken');
  }

  it('refuses a sign-up before the device makes a passkey', () =>
    withMembers({ signUp: PickySignUp }, async (app) => {
      const optionsFor = async (email) =>
        app.post('register/options', {}, { token: await app.signUpToken(email) });
      expectRefusal(await optionsFor('taken@acme.example'), 409, 'account_exists');
      bodyOf(await optionsFor(newEmail()));
    }));
});

describeOnEachDatabase('the migrations for codes and sessions', (engine) => {
  const BASE = [createUsers(), ...passkeyMigrations];
  let database;
  beforeEach(async () => (database = await createDatabase(engine)));
  afterEach(() => database.drop());
  const migrated = (migrations, work) =>
    withMembers({}, work, { database, orm: { migrations, migrationsRun: true } });

  it('are named if they are missing, while logins go on', () =>
    migrated([...BASE, ...sessionMigrations], async (app) => {
      expect(app.logs.join()).toContain('Add ...recoveryCodeMigrations');
      expect(await app.statusOf(await app.login(await app.redeem(await app.signUpToken())))).toBe(
        200,
      );
    }));

  it('make the tables that the entities describe, and do not drop codes', async () => {
    const person = await migrated(BASE, async (app) => app.redeem(await app.signUpToken()));
    await migrated([...BASE, ...sessionMigrations, ...recoveryCodeMigrations], async (app) => {
      const { upQueries } = await app.dataSource.driver.createSchemaBuilder().log();
      expect(upQueries.map(({ query }) => query).filter((sql) => sql.includes('passkey_'))).toEqual(
        [],
      );
      await app.newCodes(person);
      expect(await app.rows(['session_details'])).toMatchObject([[{}]]);
      await expect(app.dataSource.undoLastMigration()).rejects.toThrow(
        "drop passkey_recovery_codes, which holds your users' recovery codes",
      );
      await app.dataSource.undoLastMigration({ fake: true });
      await app.dataSource.undoLastMigration();
      await app.dataSource.runMigrations();
      expect((await app.rows(['recovery_codes']))[0]).toHaveLength(10);
    });
  });
});
