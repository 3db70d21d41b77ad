import { HasPasskeys, Passkey, passkeyEntities, passkeyMigrations } from 'nestjs-passkey';
import {
  Column,
  DataSource,
  Entity,
  ManyToOne,
  PrimaryColumn,
  PrimaryGeneratedColumn,
} from 'typeorm';
import { withApp } from '../support/app.js';
import { bodyOf } from '../support/client.js';
import { createDatabase, describeOnEachDatabase } from '../support/databases.js';

@Entity()
class Team {
  @PrimaryGeneratedColumn() id: number;
}

function userWith(Key) {
  abstract class Base {
    @HasPasskeys() passkeys;
    @Key id;
  }
  @Entity()
  class User extends Base {
    @Column() name: string;
    @Column() email: string;
    @ManyToOne(() => Team, { eager: true }) team;
  }
  return User;
}

describeOnEachDatabase('@HasPasskeys()', (engine) => {
  const isMysql = engine.type === 'mysql';
  describe.each([
    ['int', () => PrimaryGeneratedColumn(), {}],
    [
      'generated bigint unsigned',
      () =>
        PrimaryGeneratedColumn({ type: engine.variable ? 'bigint' : 'integer', unsigned: isMysql }),
      {},
    ],
    // better-sqlite3 reads integers as doubles.
    [
      'large bigint',
      () => PrimaryColumn({ type: 'bigint', unsigned: isMysql }),
      { id: engine.variable ? '9007199254740993' : 2 ** 53 - 1 },
    ],
    ['uuid', () => PrimaryGeneratedColumn('uuid'), {}],
    [
      'text',
      () =>
        PrimaryColumn({
          type: 'varchar',
          length: 26,
          ...(isMysql && { charset: 'ascii', collation: 'ascii_bin' }),
        }),
      { id: 'auth0|Abc' },
    ],
  ])('with a key of %s', (_, key, fields) => {
    it('migrates up and down, leaving no schema difference', async () => {
      const User = userWith(key());
      const database = await createDatabase(engine);
      const source = await new DataSource({
        ...database.options,
        entities: [User, Team, ...passkeyEntities],
        migrations: passkeyMigrations,
        entityPrefix: 'app_',
      }).initialize();
      try {
        const difference = async () =>
          (await source.driver.createSchemaBuilder().log()).upQueries
            .map(({ query }) => query)
            .filter((query) => query.includes('passkey'));
        const runner = source.createQueryRunner();
        const tables = ['app_passkey_tokens', 'app_passkey_nonces', 'app_passkey_credentials'];
        await source.synchronize();
        for (const table of tables) await runner.dropTable(table);
        await source.runMigrations();
        expect(await difference()).toEqual([]);
        await source.undoLastMigration();
        expect(await runner.getTables(tables)).toEqual([]);
        await source.runMigrations();
        expect(await difference()).toEqual([]);
        await runner.release();
      } finally {
        await source.destroy();
        await database.drop();
      }
    });

    it('loads like any relation, is untouched by saving the user, and goes with the user', async () => {
      const User = userWith(key());
      await withApp(
        { engine, users: User, orm: { entities: [User, Team, ...passkeyEntities] } },
        async (app) => {
          const team = await app.dataSource.getRepository(Team).save({});
          const person = await app.enrol({}, { ...fields, team });
          const users = app.dataSource.getRepository(User);
          const load = () =>
            users.findOne({ where: { id: person.id }, relations: { passkeys: true } });
          const me = bodyOf(await app.get('/me', { token: await app.login(person) }));
          expect(me).toMatchObject({ id: person.id, team });

          const user = await load();
          expect(user.passkeys).toEqual([expect.any(Passkey)]);
          expect(user.passkeys[0]).toMatchObject({
            id: person.passkey.id,
            userId: user.id,
            publicKey: undefined,
          });
          await users.save(Object.assign(user, { passkeys: [] }));
          expect((await load()).passkeys).toHaveLength(1);

          await users.delete(person.id);
          expect(await app.rows(['credentials', 'tokens'])).toEqual([[], []]);
        },
      );
    });
  });

  it('reads the name and email from other fields', async () => {
    @Entity()
    class Member {
      @PrimaryGeneratedColumn() key: number;
      @Column() login: string;
      @HasPasskeys() keys;
      get title() {
        return `Member ${this.key}`;
      }
    }
    await withApp(
      {
        engine,
        users: Member,
        options: { users: { entity: Member, name: 'title', email: 'login' } },
      },
      async (app) => {
        const person = await app.enrol({}, { id: 1, login: 'member-one' });
        const answer = await app.post('login', await app.sign(person, {}, { email: 'Member-One' }));
        expect(bodyOf(answer).user).toEqual({ id: 1, name: 'Member 1', email: 'member-one' });
      },
    );
  });
});
