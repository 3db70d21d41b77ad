import { setImmediate } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import type { NamingStrategyInterface } from 'typeorm';
import { assertKeepsColumnNames } from './database/settings-checks.js';
import { listName, missingEntities } from './database/setup-errors.js';
import { entitiesOf } from './entities/realm-entities.js';
import {
  typeOrmModuleConfigs,
  type TypeOrmModuleConfig,
} from './internals/typeorm-module-options.js';

/**
 * Gives a clear error to an app that lists its user entity in the DataSource, but forgets the package's
 * entities. Such a DataSource fails to start, and Nest retries it as if the database were down. The module
 * never gets to see that DataSource, so this reads the options that the app gave to `TypeOrmModule`.
 */
export async function checkEntitiesEarly(
  modules: ModulesContainer,
  userEntity: unknown,
  realm: string | undefined,
): Promise<void> {
  const findMistake = () =>
    typeOrmModuleConfigs(modules).find((config) =>
      lacksPasskeyEntity(config, userEntity, entitiesOf(realm).passkey),
    );
  // The options of `forRootAsync` are usually ready one turn of the event loop later.
  const mistake = findMistake() ?? (await setImmediate().then(findMistake));
  if (!mistake) return;
  const error = missingEntities(listName('passkeyEntities', realm));
  if (!mistake.isAsync) throw error;
  // With `forRootAsync`, the app may have a `dataSourceFactory` that adds the entities, so this is only a
  // warning.
  new Logger('Passkey').warn(`${error.message} Ignore this if a dataSourceFactory adds them.`);
}

/** With `synchronize`, a naming strategy that does not fit makes the DataSource fail in the same way. */
export async function checkNamingEarly(modules: ModulesContainer): Promise<void> {
  if (typeOrmModuleConfigs(modules).length === 0) await setImmediate();
  const [only, other] = typeOrmModuleConfigs(modules);
  // Of several, it is not known yet which one is ours. `Connection` checks that one.
  if (!other && only?.options.synchronize)
    assertKeepsColumnNames(only.options.namingStrategy as NamingStrategyInterface | undefined);
}

function lacksPasskeyEntity(
  { options }: TypeOrmModuleConfig,
  userEntity: unknown,
  passkeyEntity: unknown,
): boolean {
  if (options.autoLoadEntities || !Array.isArray(options.entities)) return false;
  const entities: unknown[] = options.entities;
  // A string is a pattern of file names, which may match the package's files.
  const mayHavePasskey = entities.some(
    (entity) => entity === passkeyEntity || typeof entity === 'string',
  );
  return entities.includes(userEntity) && !mayHavePasskey;
}
