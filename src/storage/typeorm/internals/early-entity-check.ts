import { setImmediate } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { isRecord } from '../../../request/json-values.js';
import { missingEntities } from '../database/setup-errors.js';
import { Passkey } from '../entities/passkey.entity.js';

/**
 * With `@HasPasskeys()` but not `Passkey`, the DataSource fails before the module can look at it, and
 * is retried as if the database were down. So its options are looked at first, where they are ready.
 */
export async function checkEntitiesEarly(modules: ModulesContainer, users: unknown): Promise<void> {
  const check = () => {
    for (const { providers } of modules.values()) {
      const provider = providers.get('TypeOrmModuleOptions');
      const options: unknown = provider?.instance;
      if (!isRecord(options) || options.autoLoadEntities || !Array.isArray(options.entities))
        continue;
      const entities: unknown[] = options.entities;
      const mayHaveIt = entities.some((entity) => entity === Passkey || typeof entity === 'string');
      if (!entities.includes(users) || mayHaveIt) continue;
      const error = missingEntities('passkeyEntities');
      if (!provider?.isFactory) throw error;
      // Only forRootAsync can have a dataSourceFactory, which may add them yet.
      return `${error.message} Ignore this if a dataSourceFactory adds them.`;
    }
    return undefined;
  };
  const hint = check() ?? (await setImmediate().then(check));
  if (hint) new Logger('Passkey').warn(hint);
}
