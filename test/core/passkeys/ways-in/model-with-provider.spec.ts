import { TypeOrmModule } from '@nestjs/typeorm';
import { PasskeyModule } from 'nestjs-passkey';
import { migratePasskeyTables, PasskeyModule as SqlModule, sqlStorage } from 'nestjs-passkey/sql';
import { mongoStorage } from '../../../../docs/recipes/mongodb-storage.js';
import { createDatabase, describeOnAllPairs } from '../../../support/databases.js';
import { describeOnMongoDb } from '../../../support/mongodb.js';
import { closePool, openPool } from '../../../support/sql-storage.js';
import { itHoldsForRandomHistories } from './model/histories.js';

let lastId = 0;

/** Users outside the database, so that no foreign key deletes what they leave behind. */
function usersOf() {
  const users = new Map();
  const create = ({ id = (lastId += 1), ...fields }) => {
    users.set(String(id), { id, ...fields });
    return { id, ...fields };
  };
  return {
    option: class Users {
      findById = (id) => users.get(id);
      findByEmail = (email) => [...users.values()].find((user) => user.email === email);
    },
    signUp: class SignUp {
      create = create;
    },
    changeEmail: class ChangeEmail {
      change = (user, email) => create({ ...user, email });
    },
    deleteAccount: class DeleteAccount {
      delete = ({ id }) => users.delete(String(id));
    },
    find: (id) => users.get(String(id)),
    create,
    remove: (id) => users.delete(String(id)),
  };
}

const withStorage = (name, storage) => ({
  name,
  hasProvider: true,
  usersOf,
  imports: () => [],
  moduleFor: (options) => SqlModule.forRoot({ ...options, storage }),
});

describeOnAllPairs('with a user provider, the module', (engine) => {
  let database, pool;
  beforeAll(async () => (database = await createDatabase(engine)));
  afterAll(async () => {
    if (pool) await closePool(pool);
    await database?.drop();
  });

  itHoldsForRandomHistories(4, async () => {
    if (!engine.isSql) {
      const orm = {
        ...database.options,
        autoLoadEntities: true,
        synchronize: true,
        retryAttempts: 0,
      };
      return {
        ...withStorage(`${engine.name} with TypeORM`),
        imports: () => [TypeOrmModule.forRoot(orm)],
        moduleFor: (options) => PasskeyModule.forRoot(options),
      };
    }
    pool = openPool(database);
    for (const realm of [undefined, 'admins'])
      await migratePasskeyTables(pool, { realm, sessionRoutes: true, recoveryCodes: true });
    return withStorage(`${engine.name} with the SQL storage`, sqlStorage(pool));
  });
});

describeOnMongoDb('with the MongoDB recipe, the module', (mongo) =>
  itHoldsForRandomHistories(3, () => withStorage('MongoDB', mongoStorage(mongo.client.db('app')))),
);
