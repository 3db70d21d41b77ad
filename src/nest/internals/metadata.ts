import type { RequestMethod, Type } from '@nestjs/common';
import { GUARDS_METADATA, METHOD_METADATA, MODULE_METADATA } from '@nestjs/common/constants.js';
import type { ModulesContainer } from '@nestjs/core';

// Nest has no public way to read what its decorators wrote. The keys come from Nest's own constants.

/** The guards that `@UseGuards()` put on a controller or on a handler. */
export function guardsOn(target: object): unknown[] {
  return (Reflect.getMetadata(GUARDS_METADATA, target) as unknown[] | undefined) ?? [];
}

/** The HTTP method that a decorator such as `@Get()` gave a handler. */
export function httpMethodOf(handler: object): RequestMethod {
  return Reflect.getMetadata(METHOD_METADATA, handler) as RequestMethod;
}

/** The methods of a controller class that are routes, each with its name. */
export function handlersOf(controller: Type<object>): [name: string, handler: object][] {
  return Object.entries(membersOf(controller.prototype as object))
    .map(([name, { value }]): [string, object] => [name, Object(value) as object])
    .filter(([, value]) => Reflect.hasMetadata(METHOD_METADATA, value));
}

/** As in Nest, a controller also has the routes that it inherits. */
function membersOf(prototype: object | null): PropertyDescriptorMap {
  if (!prototype) return {};
  const inherited = membersOf(Object.getPrototypeOf(prototype) as object | null);
  return { ...inherited, ...Object.getOwnPropertyDescriptors(prototype) };
}

/** The `imports` or `exports` that `@Module()` declared on a class. */
export function declaredOnModule(moduleClass: object, list: 'imports' | 'exports'): unknown[] {
  const key = list === 'imports' ? MODULE_METADATA.IMPORTS : MODULE_METADATA.EXPORTS;
  return (Reflect.getMetadata(key, moduleClass) as unknown[] | undefined) ?? [];
}

/**
 * The names of the global modules that export a class. Nest does not document the entries of
 * `ModulesContainer`.
 */
export function globalModulesExporting(type: Type, modules: ModulesContainer): string[] {
  return [...modules.values()]
    .filter(({ isGlobal, exports }) => isGlobal && exports.has(type))
    .map(({ name }) => name);
}
