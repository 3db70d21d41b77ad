import type { DynamicModule, Provider, Type } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { getDataSourceToken, TypeOrmModule } from '@nestjs/typeorm';
import { getMetadataArgsStorage, type DataSource } from 'typeorm';
import { Authentication } from './ceremonies/authentication.js';
import { Challenges } from './ceremonies/challenges.js';
import { Counters } from './ceremonies/counters.js';
import { CreationOptionsIssuer } from './ceremonies/creation-options.js';
import { Decoys } from './ceremonies/decoys.js';
import { MetadataCheck } from './ceremonies/metadata-check.js';
import { Outcomes } from './ceremonies/outcomes.js';
import { PasskeyCeremonies } from './ceremonies/passkey.ceremonies.js';
import { Policies, type PasskeyPolicy } from './ceremonies/policies.js';
import { Registration } from './ceremonies/registration.js';
import { RequestOptionsIssuer } from './ceremonies/request-options.js';
import { Vouching } from './ceremonies/vouching.js';
import { Enrollments } from './credentials/enrollments.js';
import { checkEntitiesEarly } from './credentials/entity-check.js';
import { EntityUsers } from './credentials/entity-users.js';
import { PasskeyService } from './credentials/passkey.service.js';
import { PasskeyStore } from './credentials/passkey.store.js';
import { ProvidedUsers } from './credentials/provided-users.js';
import { StoredKeys } from './credentials/stored-keys.js';
import { UserHandles } from './credentials/user-handles.js';
import { Users } from './credentials/users.js';
import { Connection } from './database/connection.js';
import { Database } from './database/database.js';
import { PasskeyNonce } from './database/nonce.entity.js';
import { Nonces } from './database/nonces.js';
import { Pruner } from './database/pruner.js';
import { SharedStatements } from './database/shared-statements.js';
import { AuthGuards } from './guard/auth-guards.js';
import { Gatekeeper } from './guard/gatekeeper.js';
import { GatekeeperLocator } from './guard/gatekeeper-locator.js';
import { PageLinks } from './guard/page-links.js';
import { PasskeyGuard } from './guard/passkey.guard.js';
import { PasskeyStrategy } from './guard/passkey.strategy.js';
import { MODULE_ROUTES, RoutePaths } from './guard/route-paths.js';
import { Visitors } from './guard/visitors.js';
import {
  appClassProviders,
  isPasskeyGuard,
  withAppInstances,
  withLateParts,
} from './http/app-classes.js';
import { BodyErrors } from './http/body-errors.js';
import { RateLimits } from './http/rate-limits.js';
import { controllersFor } from './http/routes.js';
import { WellKnown } from './http/well-known.js';
import { invalid } from './options/readers.js';
import { RelyingParties } from './options/relying-parties.js';
import { SETTINGS, type Settings } from './options/settings.js';
import type { SplitOptions } from './options/split-options.js';
import { readStructure, STRUCTURE, type Structure } from './options/structure.js';
import { EventBus, PasskeyEvents } from './passkey.events.js';
import { passkeyEntities } from './schema.js';
import { Cookies } from './sessions/cookies.js';
import { Grants } from './sessions/grants.js';
import { PasskeySessions } from './sessions/passkey-sessions.js';
import { PlantedCookies } from './sessions/planted-cookies.js';
import { StoredSessions } from './sessions/stored-sessions.js';
import { PasskeyToken } from './sessions/token.entity.js';
import { TokenStore } from './sessions/token.store.js';
import { WebAuthnService } from './webauthn/webauthn.service.js';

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
