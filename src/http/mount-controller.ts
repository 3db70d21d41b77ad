import {
  Controller,
  Inject,
  Req,
  RequestMethod,
  SetMetadata,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
  type Type,
} from '@nestjs/common';
import { RequestObserver } from '../guard/request-observer.js';
import { SkipPasskey } from '../guard/skip-passkey.decorator.js';
import { withWwwAuthenticate } from '../guard/www-authenticate.js';
import type { ResolvedRouteOptions } from '../options/route-options.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import { NotCached } from '../third-party-internals/cache-manager.js';
import { declaredRoutesOf } from '../third-party-internals/nest-hidden-routes.js';
import { httpMethodOf } from '../third-party-internals/nest-metadata.js';
import { executionContexts, ModuleRouteGuard } from './guards/module-route.guard.js';
import { trackHandler, UncachedResponseGuard } from './guards/uncached-response.guard.js';
import { canonicalName, nameOf } from './route-names.js';

/** A handler in one of our controllers. It takes the execution context, and reads the request from that. */
type Handler = (context: ExecutionContext) => unknown;

const AUTHENTICATION_GUARD = 'nestjs-passkey:authentication-guard';

/** Like `@UseGuards()`, but the guard runs after those that the app puts on the route. */
export function AuthenticateWith(guard: Type<CanActivate>): MethodDecorator {
  return SetMetadata(AUTHENTICATION_GUARD, guard);
}

/**
 * Turns one of our controller classes into a Nest controller, with the app's `prefix`, `guards` and
 * `decorators`. That is why those classes have no `@Controller()` themselves. The decorators go on a new
 * subclass, because they change the class that they are put on, and two apps in one process may have
 * different options.
 */
export function mountController(
  controller: Type<object>,
  {
    prefix,
    guards,
    decorators,
    routeDecorators = {},
    realm,
  }: ResolvedRouteOptions & { realm?: string },
): Type<object> {
  @Controller(prefix)
  @SkipPasskey()
  @UseGuards(ModuleRouteGuard, ...guards)
  class Mounted extends controller {
    @Inject(RequestObserver) readonly requestObserver!: RequestObserver;
  }

  for (const route of declaredRoutesOf(controller)) {
    const [name, handler] = [route.key, route.handler as Handler];
    const ownDecorators = Object.entries(routeDecorators).flatMap(([routeName, list]) =>
      canonicalName(routeName) === nameOf(route) ? list : [],
    );
    const method = { value: routeMethodFor(handler), writable: true, configurable: true };
    Req()(Mounted.prototype, name, 0);
    // `Reflect.decorate` applies this list backwards. Our guards are first in it, so they run after the
    // app's.
    const all = [...lastDecoratorsFor(handler), ...ownDecorators, ...decorators];
    Object.defineProperty(
      Mounted.prototype,
      name,
      Reflect.decorate(all, Mounted.prototype, name, method),
    );
  }
  // Swagger makes the id of each operation from this name, and those ids must differ between realms.
  const name = `Passkey${controller.name}${realm ? `_${realm}` : ''}`;
  return Object.defineProperty(Mounted, 'name', { value: name });
}

function isGet(handler: Handler): boolean {
  return httpMethodOf(handler) === RequestMethod.GET;
}

/** The decorators whose guards must run after all of the app's guards. */
function lastDecoratorsFor(handler: Handler): MethodDecorator[] {
  const guard = Reflect.getMetadata(AUTHENTICATION_GUARD, handler) as Type<CanActivate> | undefined;
  return [
    ...(isGet(handler) ? [NotCached(), UseGuards(UncachedResponseGuard)] : []),
    ...(guard ? [UseGuards(guard)] : []),
  ];
}

/**
 * Wraps a handler in the method that Nest calls. That method takes `@Req()` and looks up the execution
 * context. A parameter decorator of our own would be simpler, but Nest would run the app's global pipes on
 * its value. It runs no pipes on `@Req()`.
 */
function routeMethodFor(handler: Handler): (request: PasskeyRequest) => unknown {
  const isTracked = isGet(handler);
  function method(this: { requestObserver: RequestObserver }, request: PasskeyRequest): unknown {
    const context = executionContexts.get(request);
    const callHandler = async () => await handler.call(this, context);
    const handle = () =>
      withWwwAuthenticate(context, () => this.requestObserver.observe(context, callHandler));
    return isTracked ? trackHandler(request, handle) : handle();
  }
  for (const key of Reflect.getOwnMetadataKeys(handler))
    Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, handler), method);
  return Object.defineProperty(method, 'name', { value: handler.name });
}
