import {
  Module,
  type ConfigurableModuleAsyncOptions,
  type DynamicModule,
  type Type,
} from '@nestjs/common';
import { BasePasskeyModule } from '../base-module.js';
import { defineModule, splitter } from '../module-definition.js';
import type { PasskeyOptions, PasskeyStructureOptions } from '../options.js';
import type { ObjectLiteral } from '../../../core/options/object-literal.js';
import { isRecord } from '../../../core/request/json-values.js';
import type { PasskeyStorageFactory } from '../../../storage/passkey-storage.js';
import type { PasskeyUserProvider } from '../../../core/users/provider-user.service.js';
import { storageOptionWiring } from './storage-wiring.js';

interface StructureOptions extends Omit<PasskeyStructureOptions, 'users' | 'dataSource'> {
  /** The class that finds your users. */
  users: Type<PasskeyUserProvider>;
}

interface StorageOption {
  /** Where the passkeys are kept: `sqlStorage(pool)`, or a function that returns a storage of your own. */
  storage: PasskeyStorageFactory;
}

/** The options of `PasskeyModule.forRoot`. */
export type PasskeyModuleOptions<User extends object = ObjectLiteral> = PasskeyOptions<User> &
  StructureOptions &
  StorageOption;
/** The options of `PasskeyModule.forRootAsync`. `storage` goes beside `useFactory`, or in its result. */
export type PasskeyModuleAsyncOptions<User extends object = ObjectLiteral> =
  ConfigurableModuleAsyncOptions<PasskeyOptions<User> & Partial<StorageOption>> &
    StructureOptions &
    Partial<StorageOption>;

/**
 * Adds passkeys to an app that has no TypeORM: the routes, the services, and what `PasskeyGuard` needs.
 *
 * @example
 * ```ts
 * PasskeyModule.forRoot({ ...passkeyOptionsFromEnv(), users: AcmeUsers, storage: sqlStorage(pool) });
 * ```
 */
@Module({})
export class PasskeyModule extends BasePasskeyModule {
  /** Write `forRoot<User>(…)` to give the options' functions the type of your user. */
  static forRoot<User extends object = ObjectLiteral>(
    options: PasskeyModuleOptions<NoInfer<User>>,
  ): DynamicModule {
    return defineModule(
      PasskeyModule,
      splitter.forRoot(options),
      storageOptionWiring,
      withoutStorage,
    );
  }

  /**
   * Like `forRoot`, with settings that come from a factory.
   *
   * @example
   * ```ts
   * PasskeyModule.forRootAsync({
   *   users: AcmeUsers,
   *   inject: [Pool],
   *   useFactory: (pool: Pool) => ({ ...passkeyOptionsFromEnv(), storage: sqlStorage(pool) }),
   * });
   * ```
   */
  static forRootAsync<User extends object = ObjectLiteral>({
    storage,
    ...options
  }: PasskeyModuleAsyncOptions<NoInfer<User>>): DynamicModule {
    return defineModule(
      PasskeyModule,
      splitter.forRootAsync(options),
      (staticOptions) => storageOptionWiring(staticOptions, storage),
      withoutStorage,
    );
  }
}

function withoutStorage(given: PasskeyOptions & Partial<StorageOption>): PasskeyOptions {
  // A factory may return anything. `resolveSettings` has the error for that.
  if (!isRecord(given)) return given;
  const { storage, ...settings } = given;
  return settings;
}
