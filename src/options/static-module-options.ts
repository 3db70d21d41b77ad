import type { ModuleMetadata, Type } from '@nestjs/common';
import { isRecord } from '../request/json-values.js';
import { switchable } from './feature-options.js';
import { pages } from './page-options.js';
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
import { guard, routeOptionReaders, type RouteOptions } from './route-options.js';

/** Injection token of the resolved `Structure`. */
export const STATIC_OPTIONS = Symbol('nestjs-passkey structure');

export const aClass = callable<Type<object>>(
  'a class; if it is undefined, look for a circular import',
);

const userFields = record({
  entity: aClass,
  name: withDefault(text, 'name'),
  email: withDefault(text, 'email'),
});

const users: Reader<Type<object> | ReturnType<typeof userFields>> = (value, name) => {
  if (value === undefined)
    invalid(
      name,
      'is required: the user entity or a provider class, beside useFactory in forRootAsync',
    );
  return isRecord(value) ? userFields(value, name) : aClass(value, name);
};

const aModule: Reader<NonNullable<ModuleMetadata['imports']>[number]> = (value, name) =>
  value
    ? (value as Type)
    : invalid(name, 'must be a module; if it is undefined, look for a circular import');

/** What shapes each of the package's modules. */
export interface ModuleOptions extends RouteOptions {
  /**
   * The name of the TypeORM DataSource.
   * @default the default one
   */
  dataSource?: string;
  /** @default true */
  global?: boolean;
  /** The modules that export what the factory and the classes in these options inject. */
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

const SHAPE = {
  users,
  authGuards: withDefault(listOf(guard), []),
  sessions: optional(aClass),
  policies: withDefault(listOf(aClass), []),
  routes: withDefault(flag, true),
  login: withDefault(flag, true),
  pages: withDefault(switchable(pages), false),
  ...moduleOptionReaders('api/passkeys'),
};

export const STATIC_OPTION_NAMES = Object.keys(SHAPE);
export const readStaticOptions = record(SHAPE);

/** What shapes the module, and so must be known before any factory runs. */
export type StaticModuleOptions = ReturnType<typeof readStaticOptions>;
