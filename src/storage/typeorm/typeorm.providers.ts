import type { DynamicModule, Provider, Type } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { getDataSourceToken, TypeOrmModule } from '@nestjs/typeorm';
import { getMetadataArgsStorage, type DataSource } from 'typeorm';
import { SETTINGS, type Settings } from '../../options/settings.js';
import type { StaticModuleOptions } from '../../options/static-module-options.js';
import { PasskeyStorage } from '../passkey-storage.js';
import { Connection } from './database/connection.js';
import { Database } from './database/database.js';
import { checkEntitiesEarly } from './early-entity-check.js';
import { assertEntityAllowsSignUp } from './relation/sign-up-checks.js';
import type { PasskeyUserEntity } from './relation/user-entity.js';
import { passkeyEntities, recoveryCodeEntities, sessionEntities } from './schema.js';
import { TypeOrmStorage } from './typeorm-storage.js';

/** The import that adds entities to a DataSource which has `autoLoadEntities`. */
export function registerEntities(
  entities: Type<object>[],
  dataSource: string | undefined,
): DynamicModule {
  return TypeOrmModule.forFeature(entities, dataSource);
}

/** The entities that these options need, by the name under which the package exports them. */
export function entitiesFor({
  recovery,
  sessionRoutes,
}: StaticModuleOptions): Record<string, Type<object>[]> {
  return {
    passkeyEntities,
    ...(recovery.codes && { recoveryCodeEntities }),
    ...(sessionRoutes && { sessionEntities }),
  };
}

/** A provider that stops start-up if the DataSource lacks these entities. */
export function entityCheck(entitiesByExport: Record<string, Type<object>[]>): Provider {
  return {
    // Nothing injects this provider. It exists so that Nest runs the check at start-up.
    provide: entityCheck,
    inject: [Database],
    useFactory: (database: Database) => {
      for (const [exportName, entities] of Object.entries(entitiesByExport))
        database.requireEntities(entities, exportName);
    },
  };
}

/** The entity that the `users` option names, or undefined if it names a user provider. */
export function userEntityOf({
  users,
}: StaticModuleOptions): Required<PasskeyUserEntity> | undefined {
  if (typeof users !== 'function') return users;
  const isEntity = getMetadataArgsStorage().tables.some(({ target }) => target === users);
  return isEntity ? { entity: users, name: 'name', email: 'email' } : undefined;
}

/** The providers that make TypeORM the module's `PasskeyStorage`. */
export function typeOrmProviders(staticOptions: StaticModuleOptions): Provider[] {
  const userEntity = userEntityOf(staticOptions);
  return [
    {
      provide: Database,
      inject: [getDataSourceToken(staticOptions.dataSource), SETTINGS],
      useFactory: (dataSource: DataSource, { databaseTimeoutMs }: Settings) => {
        const database = new Database(new Connection(dataSource, databaseTimeoutMs));
        for (const [exportName, entities] of Object.entries(entitiesFor(staticOptions)))
          database.requireEntities(entities, exportName);
        const { signUp } = staticOptions;
        if (signUp && userEntity)
          database.checkSetup((opened) => {
            assertEntityAllowsSignUp(opened, userEntity, signUp !== true);
          });
        return database;
      },
    },
    {
      provide: PasskeyStorage,
      inject: [Database, SETTINGS],
      useFactory: (database: Database, { shareStatements }: Settings) =>
        new TypeOrmStorage(database, { realm: undefined, shareStatements, userEntity }),
    },
    {
      // Nothing injects this provider. It exists so that Nest runs the check at start-up.
      provide: checkEntitiesEarly,
      inject: [ModulesContainer],
      useFactory: (modules: ModulesContainer) =>
        userEntity && checkEntitiesEarly(modules, userEntity.entity),
    },
  ];
}
