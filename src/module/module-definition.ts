import {
  ConfigurableModuleBuilder,
  type DynamicModule,
  type Provider,
  type Type,
} from '@nestjs/common';
import { PasskeyAccountService } from '../account/passkey-account.service.js';
import { AttestationMetadataLoader } from '../ceremonies/attestation-metadata-loader.js';
import { AuthenticationFinisher } from '../ceremonies/authentication-finisher.js';
import { AuthenticationOptionsIssuer } from '../ceremonies/authentication-options-issuer.js';
import { AuthenticationService } from '../ceremonies/authentication.service.js';
import { ChallengeService } from '../ceremonies/challenge.service.js';
import { DecoyPasskeyService } from '../ceremonies/decoy-passkey.service.js';
import type { PasskeyPolicy } from '../ceremonies/passkey-policy.js';
import { PasskeyCeremonies } from '../ceremonies/passkey.ceremonies.js';
import { PinTrustChecker } from '../ceremonies/pin-trust-checker.js';
import { PolicyRunner } from '../ceremonies/policy-runner.js';
import { RegistrationFinisher } from '../ceremonies/registration-finisher.js';
import { RegistrationOptionsIssuer } from '../ceremonies/registration-options-issuer.js';
import { RegistrationVerifier } from '../ceremonies/registration-verifier.js';
import { SignatureCounterService } from '../ceremonies/signature-counter.service.js';
import { EventBus } from '../events/event-bus.js';
import { PasskeyEvents } from '../events/passkey.events.js';
import { AccessCheckerLocator } from '../guard/access-checker-locator.js';
import { AccessChecker } from '../guard/access-checker.js';
import { AppAuthGuardRunner } from '../guard/app-auth-guard-runner.js';
import { LoginPageRedirector } from '../guard/login-page-redirector.js';
import { MODULE_ROUTES, ModuleRoutePaths } from '../guard/module-route-paths.js';
import { PasskeyGuard } from '../guard/passkey.guard.js';
import { PasskeyStrategy } from '../guard/passkey.strategy.js';
import { RequestAuthenticator } from '../guard/request-authenticator.js';
import { enabledControllers } from '../http/controllers/enabled-controllers.js';
import { BodyParserErrors } from '../http/dto/body-parser-errors.js';
import { LoginResponder } from '../http/login-responder.js';
import { MailRequestHandler } from '../http/mail-request-handler.js';
import { WellKnownMiddleware } from '../http/well-known.middleware.js';
import type { PasskeyOptions } from '../options/passkey-options.js';
import { invalid } from '../options/readers.js';
import { settingsForRealm } from '../options/realm-options.js';
import { resolveSettings, SETTINGS } from '../options/settings.js';
import {
  readStaticOptions,
  STATIC_OPTION_NAMES,
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../options/static-module-options.js';
import { EnrollmentTokenService } from '../passkeys/enrollment-token.service.js';
import { PasskeyRepository } from '../passkeys/passkey.repository.js';
import { PasskeyService } from '../passkeys/passkey.service.js';
import { PublicKeyEncryption } from '../passkeys/public-key-encryption.js';
import { UserHandleService } from '../passkeys/user-handle.service.js';
import { RateLimitService } from '../rate-limit/rate-limit.service.js';
import { getRealmToken } from '../realms/realm-token.js';
import { GIVEN_AUTH_GUARDS, RealmService } from '../realms/realm.service.js';
import { RelyingPartyService } from '../relying-party/relying-party.service.js';
import { CookieService } from '../sessions/cookie.service.js';
import { DatabaseSessions } from '../sessions/database-sessions.js';
import { LegacyCookieService } from '../sessions/legacy-cookie.service.js';
import { OpaqueTokenRepository } from '../sessions/opaque-token.repository.js';
import { PasskeySessions } from '../sessions/passkey-sessions.js';
import { RequestTokenReader } from '../sessions/request-token-reader.js';
import { SessionListService } from '../sessions/session-list.service.js';
import { TokenValidator } from '../sessions/token-validator.js';
import { TokenService } from '../sessions/token.service.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import { Pruner } from '../storage/pruner.js';
import type { CoreStorageWiring } from '../storage/storage-wiring.js';
import { EntityUserService } from '../users/entity-user.service.js';
import { ProviderUserService } from '../users/provider-user.service.js';
import { UserService } from '../users/user.service.js';
import { WebAuthnService } from '../webauthn/webauthn.service.js';
import { accountProviders } from './account-providers.js';
import {
  appClassProviders,
  isPasskeyGuard,
  withAppInstances,
  withLazyProviders,
} from './app-classes.js';
import { defaultRealmLookup, realmAliases } from './realm-exports.js';
import { optionSplitter, type SplitOptions } from './split-options.js';

const { ConfigurableModuleClass, MODULE_OPTIONS_TOKEN } =
  new ConfigurableModuleBuilder<PasskeyOptions>({ moduleName: 'Passkey' }).build();

/** The injection token of the settings as the app gave them, before they are checked. */
export const GIVEN_SETTINGS = MODULE_OPTIONS_TOKEN;
export const splitter = optionSplitter(ConfigurableModuleClass, STATIC_OPTION_NAMES);

/** The providers that are not public, by folder. */
const INTERNAL_PROVIDERS = [
  // http/
  BodyParserErrors,
  LoginResponder,
  MailRequestHandler,
  WellKnownMiddleware,
  // guard/
  AccessChecker,
  AppAuthGuardRunner,
  LoginPageRedirector,
  PasskeyStrategy,
  RequestAuthenticator,
  ModuleRoutePaths,
  // ceremonies/
  AttestationMetadataLoader,
  AuthenticationFinisher,
  ChallengeService,
  RegistrationOptionsIssuer,
  DecoyPasskeyService,
  AuthenticationService,
  RegistrationFinisher,
  RegistrationVerifier,
  AuthenticationOptionsIssuer,
  SignatureCounterService,
  PinTrustChecker,
  // sessions/
  CookieService,
  OpaqueTokenRepository,
  RequestTokenReader,
  SessionListService,
  TokenService,
  TokenValidator,
  LegacyCookieService,
  // passkeys/
  EnrollmentTokenService,
  PasskeyRepository,
  PublicKeyEncryption,
  UserHandleService,
  // realms/, storage/, events/, rate-limit/ and relying-party/
  RealmService,
  Pruner,
  EventBus,
  RateLimitService,
  RelyingPartyService,
];

/**
 * Every realm exports these, because any instance serves the whole app. `AccessCheckerLocator` is not public,
 * but `PasskeyGuard` injects it, and Nest builds that guard inside whichever module of the app uses it.
 */
const SAME_FOR_EVERY_REALM = [AccessCheckerLocator, PasskeyGuard, WebAuthnService];

const PUBLIC_SERVICES = [PasskeyAccountService, PasskeyCeremonies, PasskeyService];

/** The app gets these through `getRealmToken`, and those of the default realm by their classes too. */
const SERVICES_OF_A_REALM = [
  ...PUBLIC_SERVICES,
  PasskeyEvents,
  PasskeySessions,
  PasskeyStorage,
  // This one is not public. `nestjs-passkey/testing` needs it.
  RelyingPartyService,
];

/** These are exported only so that the autofill and App Attest modules can inject them. */
const EXPORTS_FOR_FEATURE_MODULES = [
  ChallengeService,
  CookieService,
  PasskeyStorage,
  RateLimitService,
  RelyingPartyService,
  RequestAuthenticator,
  SETTINGS,
  UserService,
];

/** The classes of the app that the options name, and that the module must be able to inject. */
function appClassesOf(staticOptions: StaticModuleOptions, userProvider: Type | undefined): Type[] {
  const { sessions, signUp, mailer, policies, authGuards } = staticOptions;
  return [userProvider, sessions, signUp, mailer, ...policies, ...authGuards].filter(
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
            useFactory: (given: PasskeyOptions) =>
              settingsForRealm(resolveSettings(pickSettings(splitter.checkSettings(given))), realm),
          },
          { provide: GIVEN_AUTH_GUARDS, useValue: staticOptions.authGuards },
          { provide: MODULE_ROUTES, useValue: { module, controllers } },
          ...providersOf(withInstances, storage),
        ],
      };
    },
  );
}
