import { setImmediate } from 'node:timers/promises';
import type { ModulesContainer } from '@nestjs/core';
import { missingEntities } from '../database/failures.js';
import { isRecord } from '../options/readers.js';
import { Passkey } from './passkey.entity.js';

/**
 * With `@HasPasskeys()` but not `Passkey`, the DataSource fails before the module can look at it, and
 * is retried as if the database were down. So its options are looked at first, where they are ready.
 */
export async function checkEntitiesEarly(modules: ModulesContainer, users: unknown): Promise<void> {
  const check = () => {
    for (const { providers } of modules.values()) {
      const options: unknown = providers.get('TypeOrmModuleOptions')?.instance;
      if (!isRecord(options) || options.autoLoadEntities || !Array.isArray(options.entities))
        continue;
      const entities: unknown[] = options.entities;
      const mayHaveIt = entities.some((entity) => entity === Passkey || typeof entity === 'string');
      if (entities.includes(users) && !mayHaveIt) throw missingEntities('passkeyEntities');
    }
  };
  check();
  await setImmediate();
  check();
}
