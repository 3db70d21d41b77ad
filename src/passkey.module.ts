import {
  ConfigurableModuleBuilder,
  Module,
  type CanActivate,
  type ConfigurableModuleAsyncOptions,
  type DynamicModule,
  type ModuleMetadata,
  type NestModule,
  type Type,
} from '@nestjs/common';
import type { PasskeyPolicy } from './ceremonies/policies.js';
import type { PasskeyUserEntity } from './credentials/entity-users.js';
import type { PasskeyUserProvider } from './credentials/users.js';
import { WellKnown } from './http/well-known.js';
import { defineModule } from './module-definition.js';
import type { PasskeyOptions } from './options/passkey-options.js';
import { invalid, isRecord } from './options/readers.js';
import { resolveSettings, SETTINGS } from './options/settings.js';
import { readStructure, STRUCTURE_KEYS } from './options/structure.js';
import type { PasskeySessions } from './sessions/passkey-sessions.js';

/** The options that shape the module. In `forRootAsync` they sit beside `useFactory`. */
export interface PasskeyStructureOptions {
  /** The user entity, or a provider class for users kept anywhere else. */
  users: Type<object> | PasskeyUserEntity | Type<PasskeyUserProvider>;
  /**
   * The app's own login. A user whom any one of them lets in may manage passkeys.
   * @default []
   */
  authGuards?: (Type<CanActivate> | CanActivate)[];
  /**
   * Issues, resolves and revokes tokens.
   * @default opaque tokens in the database
   */
  sessions?: Type<PasskeySessions>;
  /**
   * The app's own rules, which run in order on each verified ceremony.
   * @default []
   */
  policies?: Type<PasskeyPolicy<never>>[];
  /**
   * With `false` there are no routes: the app calls `PasskeyCeremonies` from its own.
   * @default true
   */
  routes?: boolean;
  /**
   * With `false` there is no `/login`: a passkey is only ever a second factor.
   * @default true
   */
  login?: boolean;
  /** @default 'api/passkeys' */
  prefix?: string;
  /**
   * The name of the TypeORM DataSource.
   * @default the default one
   */
  dataSource?: string;
  /** @default true */
  global?: boolean;
  /** The modules that export what the factory and the classes above inject. */
  imports?: ModuleMetadata['imports'];
}

export type PasskeyModuleOptions = PasskeyOptions & PasskeyStructureOptions;
export type PasskeyModuleAsyncOptions = ConfigurableModuleAsyncOptions<PasskeyOptions> &
  PasskeyStructureOptions;

const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN } =
  new ConfigurableModuleBuilder<PasskeyOptions>({ moduleName: 'Passkey' }).build();

const ASYNC_KEYS = [
  'useFactory',
  'useClass',
  'useExisting',
  'inject',
  'provideInjectionTokensFrom',
];

/** Splits options into those with one of the keys, and the rest. */
function split(options: object, keys: string[]): [object, object] {
  const part = (wanted: boolean) =>
    Object.fromEntries(Object.entries(options).filter(([key]) => keys.includes(key) === wanted));
  return [part(true), part(false)];
}

function settingsFrom(options: PasskeyOptions) {
  const misplaced = STRUCTURE_KEYS.find((key) => isRecord(options) && key in options);
  if (misplaced)
    invalid(misplaced, 'shapes the module: put it beside useFactory, not in its result');
  return resolveSettings(options);
}

/** Adds passkeys to an app: the routes, the services and what `PasskeyGuard` needs. */
@Module({
  providers: [{ provide: SETTINGS, inject: [MODULE_OPTIONS_TOKEN], useFactory: settingsFrom }],
})
export class PasskeyModule implements NestModule {
  constructor(private readonly wellKnown: WellKnown) {}

  static forRoot(options: PasskeyModuleOptions): DynamicModule {
    const [structure, settings] = split(options, STRUCTURE_KEYS);
    const { providers } = ConfigurableModuleClass.register(settings as PasskeyOptions);
    return defineModule({ module: PasskeyModule, providers }, readStructure(structure, ''));
  }

  static forRootAsync(options: PasskeyModuleAsyncOptions): DynamicModule {
    const [source, structure] = split(options, ASYNC_KEYS);
    if (!options.useFactory && !options.useClass && !options.useExisting) {
      invalid('forRootAsync', 'needs useFactory, useClass or useExisting');
    }
    const misplaced = Object.keys(structure).find((key) => !STRUCTURE_KEYS.includes(key));
    if (misplaced) {
      invalid(
        misplaced,
        `cannot sit beside useFactory; return settings from the factory, and keep only ${STRUCTURE_KEYS.join(', ')} here`,
      );
    }
    const { providers } = ConfigurableModuleClass.registerAsync(source);
    return defineModule({ module: PasskeyModule, providers }, readStructure(structure, ''));
  }

  /** @internal */
  configure(): void {
    this.wellKnown.mount();
  }
}
