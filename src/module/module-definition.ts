import {
  ConfigurableModuleBuilder,
  type DynamicModule,
  type Provider,
  type Type,
} from '@nestjs/common';
import type { PasskeyPolicy } from '../ceremonies/passkey-policy.js';
import { PolicyRunner } from '../ceremonies/policy-runner.js';
import { EventBus } from '../events/event-bus.js';
import { PasskeyEvents } from '../events/passkey.events.js';
import { AccessChecker } from '../guard/access-checker.js';
import { MODULE_ROUTES } from '../guard/module-route-paths.js';
import {
  enabledControllers,
  lockDownRouteSwitch,
} from '../http/controllers/enabled-controllers.js';
import type { PasskeyOptions } from '../options/passkey-options.js';
import { invalid } from '../options/readers.js';
import { settingsForRealm } from '../options/realm-options.js';
import { resolveSettings, SETTINGS } from '../options/settings.js';
import {
  checkSessionFromLogin,
  readStaticOptions,
  STATIC_OPTION_NAMES,
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../options/static-module-options.js';
import { getRealmToken } from '../realms/realm-token.js';
import { GIVEN_AUTH_GUARDS } from '../realms/realm.service.js';
import { DatabaseSessions } from '../sessions/opaque-token.repository.js';
import { PasskeySessions } from '../sessions/passkey-sessions.js';
import type { CoreStorageWiring } from '../storage/storage-wiring.js';
import { ProviderUserService } from '../users/provider-user.service.js';
import { EntityUserService, UserService } from '../users/user.service.js';
import { accountProviders } from './account-providers.js';
import {
  appClassProviders,
  isPasskeyGuard,
  withAppInstances,
  withLazyProviders,
} from './app-classes.js';
import {
  EXPORTS_FOR_FEATURE_MODULES,
  INTERNAL_PROVIDERS,
  PUBLIC_SERVICES,
  SAME_FOR_EVERY_REALM,
  SERVICES_OF_A_REALM,
} from './provider-lists.js';
import { defaultRealmLookup, realmAliases } from './realm-exports.js';
import { optionSplitter, type SplitOptions } from './split-options.js';

const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN } =
  new ConfigurableModuleBuilder<PasskeyOptions>({ moduleName: 'Passkey' }).build();

/** The injection token of the settings as the app gave them, before they are checked. */
export const GIVEN_SETTINGS = MODULE_OPTIONS_TOKEN;
export const splitter = optionSplitter(ConfigurableModuleClass, STATIC_OPTION_NAMES);

/** The classes of the app that the options name, and that the module must be able to inject. */
function appClassesOf(staticOptions: StaticModuleOptions, userProvider: Type | undefined): Type[] {
  const { sessions, signUp, mailer, hooks, policies, authGuards } = staticOptions;
  return [userProvider, sessions, signUp, mailer, hooks, ...policies, ...authGuards].filter(
    (entry): entry is Type => typeof entry === 'function',
  );
}

function providersOf(staticOptions: StaticModuleOptions, storage: CoreStorageWiring): Provider[] {
  const { users } = staticOptions;
  const userProvider = typeof users === 'function' && !storage.hasUserEntity ? users : undefined;
  return [
    { provide: STATIC_OPTIONS, useValue: staticOptions },
    staticOptions.sessions
      ? { provide: PasskeySessions, useExisting: staticOptions.sessions }
      : { provide: PasskeySessions, useClass: DatabaseSessions },
    { provide: PasskeyEvents, useExisting: EventBus },
    {
      provide: PolicyRunner,
      inject: [...staticOptions.policies],
      useFactory: (...policies: PasskeyPolicy[]) => new PolicyRunner(policies),
    },
    ...appClassProviders(appClassesOf(staticOptions, userProvider), staticOptions.imports),
    ...storage.providers,
    {
      provide: UserService,
      useClass: userProvider ? ProviderUserService.injecting(userProvider) : EntityUserService,
    },
    ...accountProviders(staticOptions, storage.hasUserEntity),
    ...INTERNAL_PROVIDERS,
    ...SAME_FOR_EVERY_REALM,
    ...PUBLIC_SERVICES,
    ...realmAliases([...SERVICES_OF_A_REALM, AccessChecker], staticOptions.realm),
  ];
}

/**
 * Builds the dynamic module that `forRoot` and `forRootAsync` return.
 *
 * @param pickSettings - It takes out of the app's settings any that are meant for the storage.
 */
export function defineModule(
  module: Type,
  options: SplitOptions,
  wireStorage: (staticOptions: StaticModuleOptions) => CoreStorageWiring,
  pickSettings: (given: PasskeyOptions) => PasskeyOptions = (given) => given,
): DynamicModule {
  const staticOptions = readStaticOptions(options.staticOptions);
  if (staticOptions.authGuards.some(isPasskeyGuard))
    invalid('authGuards', "is for the app's own login; leave PasskeyGuard out of it");
  const { realm } = staticOptions;
  const storage = wireStorage(staticOptions);
  return withLazyProviders(
    {
      module,
      global: staticOptions.global,
      imports: [
        ...staticOptions.imports,
        ...storage.imports,
        ...(realm ? [defaultRealmLookup(SERVICES_OF_A_REALM, realm)] : []),
      ],
      exports: [
        ...SAME_FOR_EVERY_REALM,
        ...SERVICES_OF_A_REALM.map((service) => getRealmToken(service, realm)),
        ...(realm
          ? []
          : [
              ...PUBLIC_SERVICES,
              PasskeyEvents,
              ...EXPORTS_FOR_FEATURE_MODULES,
              ...storage.exports,
            ]),
      ],
    },
    () => {
      const withInstances = Object.freeze({
        ...staticOptions,
        guards: withAppInstances(staticOptions.guards, staticOptions.imports),
        authGuards: withAppInstances(staticOptions.authGuards, staticOptions.imports),
      });
      const controllers = enabledControllers(withInstances);
      return {
        controllers,
        providers: [
          ...options.providers,
          {
            provide: SETTINGS,
            inject: [GIVEN_SETTINGS],
            useFactory: (given: PasskeyOptions) => {
              const settings = resolveSettings(pickSettings(splitter.checkSettings(given)));
              return settingsForRealm(checkSessionFromLogin(settings, staticOptions), realm);
            },
          },
          ...lockDownRouteSwitch(controllers, staticOptions),
          { provide: GIVEN_AUTH_GUARDS, useValue: staticOptions.authGuards },
          { provide: MODULE_ROUTES, useValue: { module, controllers } },
          ...providersOf(withInstances, storage),
        ],
      };
    },
  );
}
