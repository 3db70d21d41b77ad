import type { ModuleMetadata, Type } from '@nestjs/common';
import { isRecord } from '../request/json-values.js';
import {
  callable,
  flag,
  invalid,
  listOf,
  optional,
  record,
  text,
  withDefault,
  type Reader,
  type ReadersOf,
  type Resolved,
} from './readers.js';
import { realmName } from './realm-options.js';
import {
  decoratorsByRoute,
  guard,
  routeOptionReaders,
  type RouteOptions,
} from './route-options.js';
import type { Settings } from './settings.js';
import type { PasskeyUserEntity } from './user-entity-options.js';

/** Injection token of the resolved `StaticModuleOptions`. */
export const STATIC_OPTIONS = Symbol('nestjs-passkey static options');

export const classReader = callable<Type<object>>(
  'a class; if it is undefined, look for a circular import',
);

/** Reads an option that turns a change to users on, and may name the app's class that makes the change. */
export const flagOrClass: Reader<boolean | Type<object>> = (value, name) =>
  typeof value === 'boolean'
    ? value
    : callable<Type<object>>('true, false or a class')(value, name);

const propertyOrFunction: Reader<NonNullable<PasskeyUserEntity['name']>> = (value, name) =>
  typeof value === 'function' ? (value as () => string) : text(value, name);

const userFields = record({
  entity: classReader,
  name: withDefault(propertyOrFunction, 'name'),
  email: withDefault(text, 'email'),
} satisfies ReadersOf<PasskeyUserEntity>);

const users: Reader<Type<object> | ReturnType<typeof userFields>> = (value, name) => {
  if (value === undefined)
    invalid(
      name,
      'is required: the user entity or a provider class, beside useFactory in forRootAsync',
    );
  return isRecord(value) ? userFields(value, name) : classReader(value, name);
};

const aModule: Reader<NonNullable<ModuleMetadata['imports']>[number]> = (value, name) =>
  value
    ? (value as Type)
    : invalid(name, 'must be a module; if it is undefined, look for a circular import');

/**
 * The options that `PasskeyModule`, `AutofillModule` and `AppAttestModule` all take. Nest needs them before
 * it runs any factory, so in `forRootAsync` they go beside `useFactory`.
 */
export interface ModuleOptions extends RouteOptions {
  /**
   * The name of the TypeORM DataSource to use.
   * @default the app's default DataSource
   */
  dataSource?: string;
  /**
   * Lets every module of your app use this module's guards and services without importing it.
   * @default true
   */
  global?: boolean;
  /**
   * Modules that export the classes that you give in these options, or the providers that those classes and
   * your factory inject.
   * @default []
   */
  imports?: ModuleMetadata['imports'];
}

export function moduleOptionReaders(defaultPrefix: string) {
  return {
    ...routeOptionReaders(defaultPrefix),
    dataSource: optional(text),
    global: withDefault(flag, true),
    imports: withDefault(listOf(aModule), []),
  } satisfies ReadersOf<ModuleOptions>;
}

/** The readers of the core's static options. In a named realm, `prefix` has another default. */
export function coreStaticReaders(realm?: string) {
  return {
    realm: optional(realmName),
    users,
    authGuards: withDefault(listOf(guard), []),
    sessions: optional(classReader),
    policies: withDefault(listOf(classReader), []),
    hooks: optional(callable<Type<object>>('a class')),
    routes: withDefault(flag, true),
    omitRoutes: withDefault(listOf(text), []),
    routeDecorators: withDefault(decoratorsByRoute, {}),
    login: withDefault(flag, true),
    ...moduleOptionReaders(realm ? `api/${realm}/passkeys` : 'api/passkeys'),
  };
}

/** What the features that are on ask of the core and of the storage. */
export interface FeatureNeeds {
  /** The store of recovery codes. The events that end the ways into an account then end its codes too. */
  recoveryCodes?: boolean;
  /** Each session's IP address and user agent are to be stored. */
  sessionDetails?: boolean;
  /** The routes must refuse to take a user's last passkey away. */
  lastPasskey?: boolean;
  /** Users will be created: by the storage, or by a class of the app. */
  newUsers?: 'by the storage' | 'by the app';
  /** Users' emails will be changed. */
  newEmails?: boolean;
}

/**
 * The options that decide which providers and controllers `PasskeyModule` has. They are "static" because Nest must know them
 * before it runs any factory. The same object also holds the static options of the features.
 */
export type StaticModuleOptions = Resolved<ReturnType<typeof coreStaticReaders>> & {
  readonly needs: FeatureNeeds;
};

/** Stops start-up if `sessionFromLogin` could not work with the other options. */
export function checkSessionFromLogin(
  settings: Settings,
  { authGuards, sessions }: StaticModuleOptions,
): void {
  if (!settings.sessionFromLogin) return;
  if (!settings.loginResponse)
    invalid(
      'sessionFromLogin',
      'needs loginResponse, in which you put the session into your own login',
    );
  if (authGuards.length === 0)
    invalid(
      'sessionFromLogin',
      'needs authGuards: the guards of the login that carries the session',
    );
  if (sessions)
    invalid('sessionFromLogin', 'takes the place of a sessions class; remove one of the two');
}

/** For the check of a feature that is of no use without its routes. */
export function assertHasRoutes(option: string, { routes }: StaticModuleOptions): void {
  if (!routes) invalid(option, 'needs the routes; remove routes: false');
}
