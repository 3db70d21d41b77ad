import type { DynamicModule, Provider, Type } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { getDataSourceToken, TypeOrmModule } from '@nestjs/typeorm';
import { getMetadataArgsStorage, type DataSource } from 'typeorm';
import { Authentication } from '../ceremonies/authentication.ceremony.js';
import { Challenges } from '../ceremonies/challenge.service.js';
import { Counters } from '../ceremonies/signature-counter-checker.js';
import { CreationOptionsIssuer } from '../ceremonies/creation-options-issuer.js';
import { Decoys } from '../ceremonies/decoy-passkey.service.js';
import { MetadataCheck } from '../ceremonies/attestation-metadata-loader.js';
import { Outcomes } from '../ceremonies/login.service.js';
import { PasskeyCeremonies } from '../ceremonies/passkey.ceremonies.js';
import { Policies, type PasskeyPolicy } from '../ceremonies/policy-runner.js';
import { Registration } from '../ceremonies/registration.ceremony.js';
import { RequestOptionsIssuer } from '../ceremonies/request-options-issuer.js';
import { Vouching } from '../ceremonies/user-verification-approver.js';
import { Enrollments } from '../passkeys/enrollment-token.service.js';
import { checkEntitiesEarly } from '../storage/typeorm/internals/early-entity-check.js';
import { EntityUsers } from '../users/entity-user.service.js';
import { PasskeyService } from '../passkeys/passkey.service.js';
import { PasskeyStore } from '../passkeys/passkey.repository.js';
import { ProvidedUsers } from '../users/provider-user.service.js';
import { StoredKeys } from '../passkeys/public-key-encryption.js';
import { UserHandles } from '../passkeys/user-handle.service.js';
import { Users } from '../users/user.service.js';
import { Connection } from '../storage/typeorm/database/connection.js';
import { Database } from '../storage/typeorm/database/database.js';
import { PasskeyNonce } from '../storage/typeorm/entities/nonce.entity.js';
import { Nonces } from '../storage/typeorm/stores/nonce.store.js';
import { Pruner } from '../storage/pruner.js';
import { SharedStatements } from '../storage/typeorm/database/batched-queries.js';
import { AuthGuards } from '../guard/app-auth-guard-runner.js';
import { Gatekeeper } from '../guard/access-checker.js';
import { GatekeeperLocator } from '../guard/access-checker-locator.js';
import { PageLinks } from '../guard/login-page-redirector.js';
import { PasskeyGuard } from '../guard/passkey.guard.js';
import { PasskeyStrategy } from '../guard/passkey.strategy.js';
import { MODULE_ROUTES, RoutePaths } from '../guard/route-path.service.js';
import { Visitors } from '../guard/request-authenticator.js';
import {
  appClassProviders,
  isPasskeyGuard,
  withAppInstances,
  withLateParts,
} from './app-classes.js';
import { BodyErrors } from '../http/dto/body-parser-errors.js';
import { RateLimits } from '../http/rate-limit/rate-limit.service.js';
import { controllersFor } from '../http/controllers/enabled-controllers.js';
import { WellKnown } from '../http/well-known.middleware.js';
import { invalid } from '../options/readers.js';
import { RelyingParties } from '../relying-party/relying-party.service.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import type { SplitOptions } from './split-options.js';
import { readStructure, STRUCTURE, type Structure } from '../options/static-module-options.js';
import { EventBus, PasskeyEvents } from '../events/passkey.events.js';
import { passkeyEntities } from '../storage/typeorm/schema.js';
import { Cookies } from '../sessions/cookie.service.js';
import { Grants } from '../sessions/token.service.js';
import { PasskeySessions } from '../sessions/passkey-sessions.js';
import { PlantedCookies } from '../sessions/unprefixed-cookie-checker.js';
import { StoredSessions } from '../sessions/database-sessions.js';
import { PasskeyToken } from '../storage/typeorm/entities/token.entity.js';
import { TokenStore } from '../sessions/opaque-token.repository.js';
import { WebAuthnService } from '../webauthn/webauthn.service.js';

const INTERNAL = [
  AuthGuards,
  Authentication,
  BodyErrors,
  Challenges,
  Cookies,
  Counters,
  CreationOptionsIssuer,
  Decoys,
  Enrollments,
  EventBus,
  Gatekeeper,
  Grants,
  MetadataCheck,
  Nonces,
  Outcomes,
  PageLinks,
  PasskeyStore,
  PasskeyStrategy,
  PlantedCookies,
  RateLimits,
  Registration,
  RelyingParties,
  RequestOptionsIssuer,
  RoutePaths,
  SharedStatements,
  StoredKeys,
  TokenStore,
  UserHandles,
  Visitors,
  Vouching,
  WellKnown,
];

/** GatekeeperLocator is among them because Nest builds PasskeyGuard in the module that uses it. */
const EXPORTED = [
  GatekeeperLocator,
  PasskeyCeremonies,
  PasskeyGuard,
  PasskeyService,
  WebAuthnService,
];

/** What the autofill and App Attest modules build on. None of it is public. */
const SHARED = [
  Challenges,
  Cookies,
  Database,
  RateLimits,
  RelyingParties,
  SETTINGS,
  Users,
  Visitors,
];

function storageProviders({ dataSource }: Structure): Provider[] {
  return [
    {
      provide: Database,
      inject: [getDataSourceToken(dataSource), SETTINGS],
      useFactory: (source: DataSource, settings: Settings) => {
        const database = new Database(new Connection(source, settings.databaseTimeoutMs));
        database.requireEntities(passkeyEntities, 'passkeyEntities');
        return database;
      },
    },
    {
      provide: Pruner,
      inject: [Database],
      useFactory: (database: Database) => new Pruner(database, [PasskeyNonce, PasskeyToken]),
    },
  ];
}

/** The app's provider class, if `users` is one and not an entity. */
function userProviderOf({ users }: Structure): Type<object> | undefined {
  const isEntity = getMetadataArgsStorage().tables.some(({ target }) => target === users);
  return typeof users === 'function' && !isEntity ? users : undefined;
}

function userProviders(structure: Structure): Provider[] {
  const provider = userProviderOf(structure);
  if (provider) return [{ provide: Users, useClass: ProvidedUsers.injecting(provider) }];
  const { users } = structure;
  const fields =
    typeof users === 'function' ? { entity: users, name: 'name', email: 'email' } : users;
  return [
    {
      provide: Users,
      inject: [Database],
      useFactory: (database: Database) => new EntityUsers(database, fields),
    },
    {
      provide: checkEntitiesEarly,
      inject: [ModulesContainer],
      useFactory: (modules: ModulesContainer) => checkEntitiesEarly(modules, fields.entity),
    },
  ];
}

function appClassesOf(structure: Structure): Type[] {
  const { sessions, policies, authGuards } = structure;
  return [userProviderOf(structure), sessions, ...policies, ...authGuards].filter(
    (entry) => typeof entry === 'function',
  );
}

function providersOf(structure: Structure): Provider[] {
  return [
    { provide: STRUCTURE, useValue: structure },
    structure.sessions
      ? { provide: PasskeySessions, useExisting: structure.sessions }
      : { provide: PasskeySessions, useClass: StoredSessions },
    { provide: PasskeyEvents, useExisting: EventBus },
    {
      provide: Policies,
      inject: [...structure.policies],
      useFactory: (...policies: PasskeyPolicy[]) => new Policies(policies),
    },
    ...appClassProviders(appClassesOf(structure), structure.imports),
    ...storageProviders(structure),
    ...userProviders(structure),
    ...INTERNAL,
    ...EXPORTED,
  ];
}

export function defineModule(module: Type, options: SplitOptions): DynamicModule {
  const structure = readStructure(options.structure, '');
  if (structure.authGuards.some(isPasskeyGuard))
    invalid('authGuards', "is for the app's own login; leave PasskeyGuard out of it");
  return withLateParts(
    {
      module,
      global: structure.global,
      imports: [
        ...structure.imports,
        TypeOrmModule.forFeature(passkeyEntities, structure.dataSource),
      ],
      exports: [...EXPORTED, PasskeyEvents, ...SHARED],
    },
    () => {
      const wired = Object.freeze({
        ...structure,
        guards: withAppInstances(structure.guards, structure.imports),
        authGuards: withAppInstances(structure.authGuards, structure.imports),
      });
      const controllers = controllersFor(wired);
      return {
        controllers,
        providers: [
          ...options.providers,
          { provide: MODULE_ROUTES, useValue: { module, controllers } },
          ...providersOf(wired),
        ],
      };
    },
  );
}
