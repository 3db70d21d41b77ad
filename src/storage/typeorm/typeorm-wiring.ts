import type { Type } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { getDataSourceToken, TypeOrmModule } from '@nestjs/typeorm';
import { getMetadataArgsStorage, type DataSource } from 'typeorm';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import type { StaticModuleOptions } from '../../core/options/static-module-options.js';
import type { PasskeyUserEntity } from '../../core/options/user-entity-options.js';
import { PasskeyStorage } from '../passkey-storage.js';
import type { CoreStorageWiring, StorageWiring } from '../storage-wiring.js';
import { Connection } from './database/connection.js';
import { Database } from './database/database.js';
import { listName } from './database/setup-errors.js';
import { checkEntitiesEarly, checkNamingEarly } from './early-entity-check.js';
import { schemaOf } from './realm-schema.js';
import {
  assertEntityAllowsNewEmails,
  assertEntityAllowsSignUp,
} from './relation/writable-user-checks.js';
import { TypeOrmStorage } from './typeorm-storage.js';

/** Lists of entities, each under the name by which the app gets it from the package. */
type EntityLists = Record<string, Type<object>[]>;

/** Makes TypeORM the `PasskeyStorage` of `PasskeyModule`. */
export function typeOrmWiring(staticOptions: StaticModuleOptions): CoreStorageWiring {
  const { realm } = staticOptions;
  const userEntity = userEntityOf(staticOptions);
  const entities = entitiesFor(staticOptions);
  return {
    hasUserEntity: !!userEntity,
    imports: [registerEntities(entities, staticOptions.dataSource)],
    exports: [Database],
    providers: [
      {
        provide: Database,
        inject: [getDataSourceToken(staticOptions.dataSource), SETTINGS],
        useFactory: (dataSource: DataSource, { databaseTimeoutMs }: Settings) => {
          const database = new Database(new Connection(dataSource, databaseTimeoutMs));
          requireEntities(database, entities);
          const { newUsers, newEmails } = staticOptions.needs;
          if (userEntity)
            database.checkSetup((opened) => {
              const fields = { ...userEntity, realm };
              if (newUsers) assertEntityAllowsSignUp(opened, fields, newUsers === 'by the app');
              if (newEmails) assertEntityAllowsNewEmails(opened, fields);
            });
          return database;
        },
      },
      {
        provide: PasskeyStorage,
        inject: [Database, SETTINGS],
        useFactory: (database: Database, { shareStatements, databaseTimeoutMs }: Settings) =>
          new TypeOrmStorage(database, { realm, shareStatements, databaseTimeoutMs, userEntity }),
      },
      {
        // Nothing injects this provider. It exists so that Nest runs the check at start-up.
        provide: checkEntitiesEarly,
        inject: [ModulesContainer],
        useFactory: (modules: ModulesContainer) =>
          Promise.all([
            userEntity && checkEntitiesEarly(modules, userEntity.entity, realm),
            checkNamingEarly(modules),
          ]),
      },
    ],
  };
}

/** Adds the entities of an optional module, and stops start-up if the DataSource lacks them. */
export function typeOrmOptionalWiring(
  entities: EntityLists,
  dataSource: string | undefined,
): StorageWiring {
  return {
    imports: [registerEntities(entities, dataSource)],
    providers: [
      {
        // Nothing injects this provider either.
        provide: requireEntities,
        inject: [Database],
        useFactory: (database: Database) => {
          requireEntities(database, entities);
        },
      },
    ],
  };
}

/** The import that adds entities to a DataSource which has `autoLoadEntities`. */
function registerEntities(entities: EntityLists, dataSource: string | undefined) {
  return TypeOrmModule.forFeature(Object.values(entities).flat(), dataSource);
}

function requireEntities(database: Database, entities: EntityLists): void {
  for (const [exportName, list] of Object.entries(entities))
    database.requireEntities(list, exportName);
}

function entitiesFor({ realm, needs }: StaticModuleOptions): EntityLists {
  const schema = schemaOf(realm);
  const names = [
    'passkeyEntities' as const,
    ...(needs.recoveryCodes ? ['recoveryCodeEntities' as const] : []),
    ...(needs.sessionDetails ? ['sessionEntities' as const] : []),
  ];
  return Object.fromEntries(names.map((name) => [listName(name, realm), schema[name]]));
}

/** The entity that the `users` option names, or undefined if it names a user provider. */
function userEntityOf({ users }: StaticModuleOptions): Required<PasskeyUserEntity> | undefined {
  if (typeof users !== 'function') return users;
  const isEntity = getMetadataArgsStorage().tables.some(({ target }) => target === users);
  return isEntity ? { entity: users, name: 'name', email: 'email' } : undefined;
}
