import { HasPasskeys } from 'nestjs-passkey';
import { AutofillService } from 'nestjs-passkey/autofill';
import { Column, DataSource, DefaultNamingStrategy, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { withApp } from '../support/app.js';
import { bodyOf, newDevice } from '../support/client.js';
import { createDatabase, describeOnEachDatabase, SQLITE } from '../support/databases.js';
import { ALL_ENTITIES, ALL_MIGRATIONS, optionalModules } from '../support/everything.js';
import { jwt } from '../support/jwt.js';

// After the autofill entity has loaded, as happens when the DataSource's file imports it first.
@Entity()
class ShopUser {
  @PrimaryGeneratedColumn('uuid') userId: string;
  @Column() name: string;
  @Column() emailAddress: string;
  @HasPasskeys() passkeys;
}

const snake = (name) => name.replace(/(?<=[a-z])[A-Z]/g, '_$&').toLowerCase();

class SnakeCase extends DefaultNamingStrategy {
  tableName = (target, given) => given ?? snake(target);
  columnName = (property, given) => given ?? snake(property);
  relationName = snake;
  joinColumnName = (relation, column) => snake(`${relation}_${column}`);
}

const users = { entity: ShopUser, email: 'emailAddress' };

describeOnEachDatabase("with the host's TypeORM", (engine) => {
  let database;
  beforeEach(async () => (database = await createDatabase(engine)));
  afterEach(() => database.drop());

  async function createUsersTable(orm) {
    const source = await new DataSource({
      ...database.options,
      ...orm,
      entities: [ShopUser, ...ALL_ENTITIES],
      synchronize: true,
    }).initialize();
    for (const Migration of ALL_MIGRATIONS.toReversed())
      await new Migration().down(source.createQueryRunner());
    await source.destroy();
  }

  it.each([
    ['autoLoadEntities', {}],
    ['a snake-case naming strategy', { namingStrategy: new SnakeCase() }],
    ['an entityPrefix', { entityPrefix: 'shop_' }],
    ['a named DataSource', { name: 'accounts' }],
  ])('all three modules migrate and work under %s', async (_, orm) => {
    await createUsersTable(orm);
    const shape = { dataSource: orm.name };
    const config = {
      database,
      options: { users, ...shape },
      orm: {
        ...orm,
        entities: [ShopUser],
        autoLoadEntities: true,
        migrations: ALL_MIGRATIONS,
        migrationsRun: true,
      },
      module: { imports: optionalModules(shape) },
    };
    await withApp(config, async (app) => {
      expect((await app.dataSource.driver.createSchemaBuilder().log()).upQueries).toEqual([]);
      const repository = app.dataSource.getRepository(ShopUser);
      const { userId } = await repository.save({ name: 'User', emailAddress: 'user@acme.example' });
      const person = { jwt: jwt.sign({ id: userId }), device: newDevice() };
      await app.register(person);
      const { token } = bodyOf(
        await app.post('login', await app.sign(person, {}, { email: 'USER@acme.example' })),
      );
      expect(bodyOf(await app.get('/me', { token })).userId).toBe(userId);
      await app.nest.get(AutofillService).recordPurchase(userId, 'Card');
      expect(bodyOf(await app.get('/api/autofill/suggestions', { token })).preferred_payment).toBe(
        'Card',
      );
      bodyOf(await app.post('logout', {}, { token }), 204);

      await repository.delete(userId);
      for (const table of ['credentials', 'autofill_profiles'])
        expect(
          await app.dataSource.query(`SELECT id FROM ${orm.entityPrefix ?? ''}passkey_${table}`),
        ).toEqual([]);
      expect(app.logs).toEqual([]);
    });
  });

  it('migrations that have not run are named, at start-up and on a request', async () => {
    await createUsersTable({});
    await withApp({ database, users: ShopUser, options: { users } }, async (app) => {
      bodyOf(await app.get('/me', { token: 'pkt_x' }), 500);
      expect(app.logs).toEqual(Array(2).fill(expect.stringContaining('Add ...passkeyMigrations')));
    });
  });
});

describe("with the host's TypeORM", () => {
  it('entities that are not registered are named', async () => {
    const start = (config) =>
      withApp({ engine: SQLITE, users: ShopUser, options: { users }, ...config }, () => undefined);
    await expect(start({ module: { imports: optionalModules().slice(0, 1) } })).rejects.toThrow(
      'add ...autofillEntities',
    );
    await expect(start({ orm: { entities: [] } })).rejects.toThrow('add ...passkeyEntities');
  });

  it('a user entity without the entities that it relates to is told what to add', () =>
    expect(
      withApp(
        {
          engine: SQLITE,
          options: { users },
          orm: { entities: [ShopUser], retryAttempts: 1, retryDelay: 100 },
        },
        () => undefined,
      ),
    ).rejects.toThrow(/passkeyEntities/));
});
