import { Inject, Injectable, type Provider, type Type } from '@nestjs/common';
import {
  MODULE_ROUTES,
  ModuleRoutePaths,
  type ModuleRoutes,
} from '../routing/module-route-paths.js';
import { BodyParserErrors } from '../routing/body-parser-errors.js';
import { RouteRunner } from '../routing/route-runner.js';
import type { Middleware } from './feature.js';

/** The injection token of a module's list of `Middleware`. */
const MIDDLEWARE = Symbol('nestjs-passkey middleware');

/**
 * What all of the package's Nest modules share. Each exists twice: with TypeORM, and under
 * `nestjs-passkey/sql` without it.
 */
@Injectable()
export class BasePasskeyModule {
  /** @internal */
  constructor(@Inject(MIDDLEWARE) private readonly middleware: Middleware[]) {}

  /**
   * Nest calls this before it adds the routes.
   * @internal
   */
  configure(): void {
    for (const middleware of this.middleware) middleware.mount();
  }
}

/** A provider whose value is the list of the instances of these classes. */
export function listProvider(token: symbol, classes: Type[]): Provider {
  return { provide: token, inject: classes, useFactory: (...instances: unknown[]) => instances };
}

/** The providers that a module needs in order to serve its routes. */
export function routeProviders(
  routes: ModuleRoutes,
  middleware: Type<Middleware>[] = [],
): Provider[] {
  const allMiddleware = [...middleware, BodyParserErrors];
  return [
    { provide: MODULE_ROUTES, useValue: routes },
    ModuleRoutePaths,
    RouteRunner,
    ...allMiddleware,
    listProvider(MIDDLEWARE, allMiddleware),
  ];
}
