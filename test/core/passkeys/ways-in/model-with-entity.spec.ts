import { TypeOrmModule } from '@nestjs/typeorm';
import { HasPasskeys, PasskeyModule, realmSchema } from 'nestjs-passkey';
import { Column, DataSource, Entity, PrimaryColumn } from 'typeorm';
import { createDatabase, describeOnEachDatabase } from '../../../support/databases.js';
import { User } from '../../../support/user.entity.js';
import { itHoldsForRandomHistories } from './model/histories.js';

@Entity()
class Admin {
  @PrimaryColumn() id: number;
  @Column() name: string;
  @Column({ unique: true }) email: string;
  @HasPasskeys({ realm: 'admins' }) passkeys;
}

function usersOf(realm) {
  const entity = realm ? Admin : User;
  let repository;
  return {
    option: entity,
    signUp: !realm,
    changeEmail: true,
    deleteAccount: true,
    connect: (nest) => (repository = nest.get(DataSource).getRepository(entity)),
    find: (id) => repository.findOneBy({ id }),
    create: (fields) => repository.save(fields),
    remove: (id) => repository.delete(id),
  };
}

describeOnEachDatabase('with a user entity, the module', (engine) => {
  let database;
  beforeAll(async () => (database = await createDatabase(engine)));
  afterAll(() => database?.drop());

  itHoldsForRandomHistories(6, () => ({
    name: `${engine.name} with a user entity`,
    hasProvider: false,
    usersOf,
    imports: () => [
      TypeOrmModule.forRoot({
        ...database.options,
        entities: [User, Admin, ...realmSchema('admins').passkeyEntities],
        autoLoadEntities: true,
        synchronize: true,
        retryAttempts: 0,
      }),
    ],
    moduleFor: (options) => PasskeyModule.forRoot(options),
  }));
});
