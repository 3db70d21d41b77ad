import { storageContractTests } from 'nestjs-passkey/testing';
import { PasskeyStorage } from '../../src/storage/passkey-storage.js';
import { useApp } from '../support/app.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { User } from '../support/user.entity.js';
import { describeUserStore } from './contract/user-store.js';

for (const shareStatements of [true, false]) {
  describeOnEachDatabase(
    `the TypeORM storage, with shareStatements: ${shareStatements},`,
    (engine) => {
      const app = useApp({
        engine,
        users: User,
        options: { shareStatements, sessionRoutes: true, recovery: { codes: true } },
        orm: { autoLoadEntities: true },
        module: { imports: optionalModules() },
      });
      const storage = () => app.nest.get(PasskeyStorage);
      const createUser = async (fields?) => (await app.signUp(fields)).id;

      const tests = storageContractTests(storage, { createUser, without: ['realms'] });
      for (const { name, run } of tests) it(name, run);

      describeUserStore({
        get storage() {
          return storage();
        },
        newUser: createUser,
        deleteUser: (id) => app.dataSource.getRepository(User).delete(id),
      });
    },
  );
}
