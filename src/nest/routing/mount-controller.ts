import { Controller, Inject, Req, UseGuards, type Type } from '@nestjs/common';
import { SkipPasskey } from '../guard/decorators.js';
import type { ResolvedRouteOptions } from '../../core/options/route-options.js';
import type { PasskeyRequest } from '../../core/request/http-exchange.js';
import { NotCached } from '../internals/cache-manager.js';
import { declaredRoutesOf, type DeclaredRoute } from '../internals/hidden-routes.js';
import { trackHandler, UncachedResponseGuard } from './uncached-response.guard.js';
import { canonicalName, nameOf } from './route-names.js';
import { Documented } from './openapi.js';
import { RouteRunner } from './route-runner.js';
import { descriptionOf } from './route.decorator.js';
import type { Schema } from './schema.js';

interface MountOptions extends ResolvedRouteOptions {
  realm?: string;
  /** The tag of the routes in OpenAPI. */
  tag: string;
  /** The schemas of further bodies, by the name of the route that takes them. */
  otherBodies?: [route: string, schema: Schema][];
}

/**
 * Turns a class with `@Route()` methods into a Nest controller, with the app's `prefix`, `guards` and `decorators`. The
 * decorators go on a new subclass, because they change the class that they are put on, and two apps in one process may have
 * different options.
 */
export function mountController(controller: Type<object>, options: MountOptions): Type<object> {
  const routes = declaredRoutesOf(controller);

  @Controller(options.prefix)
  @SkipPasskey()
  @UseGuards(RouteRunner, ...options.guards)
  class Mounted extends controller {
    @Inject(RouteRunner) readonly routeRunner!: RouteRunner;

    // Nest makes only those guards that it finds on a method. If two apps share one module, a route that the first has
    // hidden has no method when the second looks. So this one, which is no route, names them all.
    @UseGuards(...routes.flatMap(({ handler }) => descriptionOf(handler).caller ?? []))
    nameAllCallers(): void {}
  }

  for (const route of routes) {
    const method = { value: methodFor(route), writable: true, configurable: true };
    Req()(Mounted.prototype, route.key, 0);
    const decorated = Reflect.decorate(
      decoratorsFor(route, options),
      Mounted.prototype,
      route.key,
      method,
    );
    Object.defineProperty(Mounted.prototype, route.key, decorated);
  }
  // Swagger makes the id of each operation from this name, and those ids must differ between realms.
  const name = `Passkey${controller.name}${options.realm ? `_${options.realm}` : ''}`;
  return Object.defineProperty(Mounted, 'name', { value: name });
}

/**
 * `Reflect.decorate` applies this list backwards. So the app's decorators win over our OpenAPI text, and our
 * guards run after the app's.
 */
function decoratorsFor(
  route: DeclaredRoute,
  { decorators, routeDecorators = {}, tag, otherBodies = [] }: MountOptions,
): MethodDecorator[] {
  const description = descriptionOf(route.handler);
  const forThisRoute = <T>(entries: [string, T][]) =>
    entries.filter(([name]) => canonicalName(name) === nameOf(route)).map(([, value]) => value);
  return [
    ...(route.method === 'GET' ? [NotCached(), UseGuards(UncachedResponseGuard)] : []),
    ...(description.caller ? [UseGuards(description.caller)] : []),
    ...forThisRoute(Object.entries(routeDecorators)).flat(),
    ...decorators,
    Documented(description, tag, forThisRoute(otherBodies)),
  ];
}

/**
 * Wraps a handler in the method that Nest calls, which takes `@Req()`. A parameter decorator of our own would be simpler,
 * but Nest would run the app's global pipes on its value. It runs no pipes on `@Req()`.
 */
function methodFor({
  key,
  handler,
  method: httpMethod,
}: DeclaredRoute): (request: PasskeyRequest) => unknown {
  const description = descriptionOf(handler);
  function method(this: { routeRunner: RouteRunner }, request: PasskeyRequest): unknown {
    const handle = () =>
      this.routeRunner.handle(request, description, (given) =>
        (handler as (given: object) => unknown).call(this, given),
      );
    return httpMethod === 'GET' ? trackHandler(request, handle) : handle();
  }
  for (const name of Reflect.getOwnMetadataKeys(handler))
    Reflect.defineMetadata(name, Reflect.getOwnMetadata(name, handler), method);
  return Object.defineProperty(method, 'name', { value: key });
}
