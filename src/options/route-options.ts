import type { CanActivate, Type } from '@nestjs/common';
import { isRecord } from '../request/json-values.js';
import { callable, invalid, listOf, text, withDefault, type Reader } from './readers.js';

/** Where a module's routes are, and what the app puts on them. */
export interface RouteOptions {
  /** @default 'api/passkeys', 'api/autofill' or 'api/app-attest' */
  prefix?: string;
  /**
   * Put on each handler, such as the app's own `Public()`.
   * @default []
   */
  decorators?: MethodDecorator[];
  /**
   * Guards that each request must also pass. They sign nobody in.
   * @default []
   */
  guards?: (Type<CanActivate> | CanActivate)[];
}

export const guard: Reader<Type<CanActivate> | CanActivate> = (value, name) =>
  isRecord(value) && typeof value.canActivate === 'function'
    ? (value as unknown as CanActivate)
    : callable<Type<CanActivate>>('a guard')(value, name);

const prefix: Reader<string> = (value, name) => {
  const path = text(value, name).replace(/^\/+|\/+$/g, '');
  return /^[\w.~/-]+$/.test(path)
    ? path
    : invalid(name, 'must be a plain path, such as api/passkeys');
};

export function routeOptionReaders(defaultPrefix: string) {
  return {
    prefix: withDefault(prefix, defaultPrefix),
    decorators: withDefault(listOf(callable<MethodDecorator>('a decorator, such as Public()')), []),
    guards: withDefault(listOf(guard), []),
  };
}

export interface ResolvedRouteOptions {
  readonly prefix: string;
  readonly decorators: readonly MethodDecorator[];
  readonly guards: readonly (Type<CanActivate> | CanActivate)[];
}
