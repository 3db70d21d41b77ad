import type { CanActivate, Type } from '@nestjs/common';
import { isRecord } from '../request/json-values.js';
import {
  callable,
  invalid,
  listOf,
  text,
  withDefault,
  type Reader,
  type ReadersOf,
} from './readers.js';

/** The options for the routes of `PasskeyModule`, `AutofillModule` or `AppAttestModule`. */
export interface RouteOptions {
  /**
   * The path that the module's routes start with.
   * @default 'api/passkeys', 'api/autofill' or 'api/app-attest', depending on the module. In a named
   * realm it is 'api/<realm>/passkeys'
   */
  prefix?: string;
  /**
   * Decorators that the module puts on each of its routes, such as your own `Public()`.
   * @default []
   */
  decorators?: MethodDecorator[];
  /**
   * Guards that each request to the module's routes must also pass. Passing them does not sign a user in.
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

const decorators = listOf(callable<MethodDecorator>('a decorator, such as Public()'));

export const decoratorsByRoute: Reader<Record<string, readonly MethodDecorator[]>> = (
  value,
  name,
) =>
  isRecord(value)
    ? Object.fromEntries(
        Object.entries(value).map(([route, list]) => [
          route,
          decorators(list, `${name}['${route}']`),
        ]),
      )
    : invalid(
        name,
        "must be an object, such as { 'POST /login': [ApiOkResponse({ type: LoginDto })] }",
      );

export function routeOptionReaders(defaultPrefix: string) {
  return {
    prefix: withDefault(prefix, defaultPrefix),
    decorators: withDefault(decorators, []),
    guards: withDefault(listOf(guard), []),
  } satisfies ReadersOf<RouteOptions>;
}

export interface ResolvedRouteOptions {
  readonly prefix: string;
  readonly decorators: readonly MethodDecorator[];
  readonly routeDecorators?: Record<string, readonly MethodDecorator[]>;
  readonly guards: readonly (Type<CanActivate> | CanActivate)[];
}
