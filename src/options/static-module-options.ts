import type { ModuleMetadata, Type } from '@nestjs/common';
import { isRecord } from '../request/json-values.js';
import { ACCOUNT_OPTION_READERS } from './account-options.js';
import { switchable } from './protection-options.js';
import { pages } from '../features/pages/pages.options.js';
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

const propertyOrFunction: Reader<NonNullable<PasskeyUserEntity['name']>> = (value, name) =>
  typeof value === 'function' ? (value as () => string) : text(value, name);

const userFields = record({
  entity: classReader,
  name: withDefault(propertyOrFunction, 'name'),
  email: withDefault(text, 'email'),
});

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
  };
}

const STATIC_OPTION_READERS = {
  realm: optional(realmName),
  users,
  authGuards: withDefault(listOf(guard), []),
  sessions: optional(classReader),
  policies: withDefault(listOf(classReader), []),
  routes: withDefault(flag, true),
  omitRoutes: withDefault(listOf(text), []),
  routeDecorators: withDefault(decoratorsByRoute, {}),
  login: withDefault(flag, true),
  pages: withDefault(switchable(pages), false),
  ...ACCOUNT_OPTION_READERS,
  ...moduleOptionReaders('api/passkeys'),
};

export const STATIC_OPTION_NAMES = Object.keys(STATIC_OPTION_READERS);

export function readStaticOptions(options: { realm?: unknown }) {
  const realm = optional(realmName)(options.realm, 'realm');
  const readers = realm
    ? { ...STATIC_OPTION_READERS, ...routeOptionReaders(`api/${realm}/passkeys`) }
    : STATIC_OPTION_READERS;
  return record(readers)(options, '');
}

/**
 * The options that decide which providers and controllers `PasskeyModule` has. They are "static" because Nest
 * must know them before it runs any factory.
 */
export type StaticModuleOptions = ReturnType<typeof readStaticOptions>;

/** Whether any mail holds a link, which needs a page to lead to. */
export function mailsLinks({ mailer, signUp, recovery }: StaticModuleOptions): boolean {
  return Boolean(mailer && (signUp || recovery.email));
}

/** Whether the app has `POST /lock-down`. */
export function hasLockDownRoute(
  { sessionRoutes, mailer }: StaticModuleOptions,
  { sessionFromLogin }: Settings,
): boolean {
  return sessionRoutes || !!mailer || !!sessionFromLogin;
}

/** Returns the settings, unless `sessionFromLogin` could not work with the other options. */
export function checkSessionFromLogin(
  settings: Settings,
  { authGuards, sessions }: StaticModuleOptions,
): Settings {
  if (!settings.sessionFromLogin) return settings;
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
  return settings;
}

/**
 * Whether the routes refuse to take a user's last passkey away. A user who signed up with a passkey has no
 * password. And recovery codes are no way back, since they end with the last passkey.
 */
export function keepsLastPasskey({ signUp, recovery, authGuards }: StaticModuleOptions): boolean {
  return !!signUp || (recovery.codes && !recovery.email && authGuards.length === 0);
}
