import type { CanActivate, ModuleMetadata, Type } from '@nestjs/common';
import {
  callable,
  flag,
  invalid,
  isRecord,
  listOf,
  optional,
  record,
  text,
  withDefault,
  type Reader,
} from './readers.js';

/** Injection token of the resolved `Structure`. */
export const STRUCTURE = Symbol('nestjs-passkey structure');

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

const guard: Reader<Type<CanActivate> | CanActivate> = (value, name) =>
  isRecord(value) && typeof value.canActivate === 'function'
    ? (value as unknown as CanActivate)
    : callable<Type<CanActivate>>('a guard')(value, name);

const prefix: Reader<string> = (value, name) => {
  const path = text(value, name).replace(/^\/+|\/+$/g, '');
  return /^[\w.~/-]+$/.test(path)
    ? path
    : invalid(name, 'must be a plain path, such as api/passkeys');
};

const aModule: Reader<NonNullable<ModuleMetadata['imports']>[number]> = (value, name) =>
  value
    ? (value as Type)
    : invalid(name, 'must be a module; if it is undefined, look for a circular import');

const SHAPE = {
  users,
  authGuards: withDefault(listOf(guard), []),
  sessions: optional(aClass),
  policies: withDefault(listOf(aClass), []),
  routes: withDefault(flag, true),
  login: withDefault(flag, true),
  prefix: withDefault(prefix, 'api/passkeys'),
  dataSource: optional(text),
  global: withDefault(flag, true),
  imports: withDefault(listOf(aModule), []),
};

export const STRUCTURE_KEYS = Object.keys(SHAPE);
export const readStructure = record(SHAPE);

/** What shapes the module, and so must be known before any factory runs. */
export type Structure = ReturnType<typeof readStructure>;
