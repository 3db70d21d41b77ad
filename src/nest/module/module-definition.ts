import type { DynamicModule, Provider, Type } from '@nestjs/common';
import { checkHooks, HOOKS } from '../../core/account/passkey-hooks.js';
import { REGISTRANT_FINDERS } from '../../core/account/registrant.service.js';
import type { PasskeyPolicy } from '../../core/ceremonies/passkey-policy.js';
import { PolicyRunner } from '../../core/ceremonies/policy-runner.js';
import { PasskeyEvents } from '../../core/events/passkey.events.js';
import { invalid } from '../../core/options/readers.js';
import { SETTINGS } from '../../core/options/settings.js';
import {
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../../core/options/static-module-options.js';
import { getRealmToken } from '../../core/realms/realm-token.js';
import { GIVEN_AUTH_GUARDS } from '../../core/realms/realm.service.js';
import { DatabaseSessions } from '../../core/sessions/opaque-token.repository.js';
import { PasskeySessions } from '../../core/sessions/passkey-sessions.js';
import { ProviderUserService } from '../../core/users/provider-user.service.js';
import { EntityUserService, UserService } from '../../core/users/user.service.js';
import type { CoreStorageWiring } from '../../storage/storage-wiring.js';
import { AccessChecker, RefusalRedirector } from '../guard/access-checker.js';
import { LoginFallback } from '../routes/login.controller.js';
import { PendingMails } from '../services/passkey-account.service.js';
import {
  appClassProviders,
  isPasskeyGuard,
  withAppInstances,
  withLazyProviders,
} from './app-classes.js';
import { listProvider, routeProviders } from './base-module.js';
import { mountControllers, routeSwitch } from './controllers.js';
import type { FeatureParts } from './feature.js';
import type { PasskeyOptions } from './options.js';
import {
  EXPORTS_FOR_OPTIONAL_MODULES,
  INTERNAL_PROVIDERS,
  PUBLIC_SERVICES,
  SAME_FOR_EVERY_REALM,
  SERVICES_OF_A_REALM,
} from './provider-lists.js';
import {
  partsOfFeatures,
  readSettings,
  readStaticOptions,
  STATIC_OPTION_NAMES,
} from './read-options.js';
import { defaultRealmLookup, realmAliases } from './realm-exports.js';
import { optionSplitter, type SplitOptions } from './split-options.js';

export const splitter = optionSplitter('Passkey', STATIC_OPTION_NAMES);

/** The providers that depend on the options. */
function providersOf(
  staticOptions: StaticModuleOptions,
  storage: CoreStorageWiring,
  features: FeatureParts[],
): Provider[] {
  const { users, sessions, hooks, policies, authGuards } = staticOptions;
  const userProvider = typeof users === 'function' && !storage.hasUserEntity ? users : undefined;
  const appClasses = [
    userProvider,
    sessions,
    hooks,
    ...policies,
    ...authGuards,
    ...features.flatMap((parts) => parts.appClasses ?? []),
  ].filter((entry): entry is Type => typeof entry === 'function');
  const finders = features.flatMap((parts) => parts.registrantFinders ?? []);
  return [
    { provide: STATIC_OPTIONS, useValue: staticOptions },
    ...appClassProviders(appClasses, staticOptions.imports),
    sessions
      ? { provide: PasskeySessions, useExisting: sessions }
      : { provide: PasskeySessions, useClass: DatabaseSessions },
    {
      provide: PolicyRunner,
      inject: [...policies],
      useFactory: (...instances: PasskeyPolicy[]) => new PolicyRunner(instances),
    },
    { provide: HOOKS, inject: hooks ? [hooks] : [], useFactory: checkHooks },
    {
      provide: UserService,
      useClass: userProvider ? ProviderUserService.injecting(userProvider) : EntityUserService,
    },
    ...storage.providers,
    // A feature's provider replaces these. They are not optional, because `useMocker()` in an app's tests would mock them.
    ...[LoginFallback, RefusalRedirector, PendingMails].map((provide) => ({
      provide,
      useFactory: () => undefined,
    })),
    ...features.flatMap((parts) => parts.providers ?? []),
    ...finders,
    listProvider(REGISTRANT_FINDERS, finders),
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
              ...EXPORTS_FOR_OPTIONAL_MODULES,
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
      const features = partsOfFeatures(withInstances);
      const controllers = mountControllers(withInstances, features);
      return {
        controllers,
        providers: [
          ...options.providers,
          splitter.settingsProvider(SETTINGS, (given) =>
            readSettings(pickSettings(given as PasskeyOptions), staticOptions, storage),
          ),
          { provide: GIVEN_AUTH_GUARDS, useValue: staticOptions.authGuards },
          routeSwitch(controllers, staticOptions),
          ...routeProviders(
            { module, controllers },
            features.flatMap((parts) => parts.middleware ?? []),
          ),
          ...providersOf(withInstances, storage, features),
          ...INTERNAL_PROVIDERS,
          ...SAME_FOR_EVERY_REALM,
          ...PUBLIC_SERVICES,
        ],
      };
    },
  );
}
