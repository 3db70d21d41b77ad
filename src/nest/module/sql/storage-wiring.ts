import { splitter } from '../module-definition.js';
import { callable, invalid } from '../../../core/options/readers.js';
import { SETTINGS, type Settings } from '../../../core/options/settings.js';
import type { StaticModuleOptions } from '../../../core/options/static-module-options.js';
import { isRecord } from '../../../core/request/json-values.js';
import { PasskeyStorage, type PasskeyStorageFactory } from '../../../storage/passkey-storage.js';
import type { CoreStorageWiring, StorageWiring } from '../../../storage/storage-wiring.js';

const readFactory = callable<PasskeyStorageFactory>(
  'sqlStorage(pool), or a function that returns a PasskeyStorage',
);

const REQUIRED_STORES = ['passkeys', 'nonces', 'tokens', 'sessionDetails', 'recoveryCodes'];

/**
 * Makes the `storage` option the module's `PasskeyStorage`.
 *
 * @param besideFactory - The `storage` that stands beside `useFactory` in `forRootAsync`, if there is one.
 */
export function storageOptionWiring(
  staticOptions: StaticModuleOptions,
  besideFactory?: unknown,
): CoreStorageWiring {
  const { realm, users, dataSource, needs } = staticOptions;
  if (typeof users !== 'function')
    invalid('users', 'must be a provider class, because this module has no TypeORM');
  refuseDataSource(dataSource);

  async function openStorage(
    given: { storage?: unknown },
    { databaseTimeoutMs, shareStatements }: Settings,
  ) {
    if (besideFactory && given.storage)
      invalid('storage', 'is given twice: beside useFactory, and in its result');
    const storage: unknown = await readFactory(
      besideFactory ?? given.storage,
      'storage',
    )({
      realm,
      sessionRoutes: !!needs.sessionDetails,
      recoveryCodes: !!needs.recoveryCodes,
      databaseTimeoutMs,
      shareStatements,
    });
    const missing = REQUIRED_STORES.filter(
      (name) => !isRecord(storage) || !isRecord(storage[name]),
    );
    if (missing.length > 0)
      invalid(
        'storage',
        `must return a PasskeyStorage, but its result has no ${missing.join(', ')}`,
      );
    return storage;
  }

  return {
    hasUserEntity: false,
    imports: [],
    exports: [],
    providers: [
      {
        provide: PasskeyStorage,
        inject: [splitter.givenSettings, SETTINGS],
        useFactory: openStorage,
      },
    ],
  };
}

/** An optional module needs nothing more, because its store is part of the `PasskeyStorage`. */
export function optionalModuleWiring(dataSource: string | undefined): StorageWiring {
  refuseDataSource(dataSource);
  return { imports: [], providers: [] };
}

function refuseDataSource(dataSource: string | undefined): void {
  if (dataSource) invalid('dataSource', 'is for TypeORM; this module uses the storage option');
}
