import { PasskeyStorage } from '../../src/storage/passkey-storage.js';
import { useApp } from '../support/app.js';
import { describeOnEachDatabase } from '../support/databases.js';
import { optionalModules } from '../support/everything.js';
import { User } from '../support/user.entity.js';
import { describeStorageContract } from './contract/storage-contract.js';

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
      const subject = {
        addUser: async (fields) => (await app.signUp(fields)).id,
        deleteUser: (id) => app.dataSource.getRepository(User).delete(id),
      };
      beforeAll(() => {
        subject.storage = app.nest.get(PasskeyStorage);
        subject.profiles = subject.storage.autofillProfiles;
        subject.appAttestKeys = subject.storage.appAttestKeys;
      });

      describeStorageContract(subject);
    },
  );
}
