import { Controller, Req, UseGuards, type Type } from '@nestjs/common';
import { SkipPasskey } from '../guard/demands.js';
import type { PasskeyRequest } from '../options/http-exchange.js';
import type { Routing } from '../options/route-options.js';
import { contextOf, RouteGuard } from './route.guard.js';

type Handler = (...parameters: unknown[]) => unknown;

/** Decorators write to their class, so each app gets a subclass of its own to put them on. */
export function mount(controller: Type<object>, { prefix, guards, decorators }: Routing): Type {
  @Controller(prefix)
  @SkipPasskey()
  @UseGuards(RouteGuard, ...guards)
  class Mounted extends controller {}

  const members = Object.getOwnPropertyDescriptors(controller.prototype);
  for (const [name, member] of Object.entries(members)) {
    if (
      typeof member.value !== 'function' ||
      !Reflect.hasMetadata('method', member.value as Handler)
    )
      continue;
    const descriptor = { ...member, value: copyOf(member.value as Handler) };
    Req()(Mounted.prototype, name, 0);
    Object.defineProperty(
      Mounted.prototype,
      name,
      Reflect.decorate([...decorators], Mounted.prototype, name, descriptor),
    );
  }
  return Object.defineProperty(Mounted, 'name', { value: `Passkey${controller.name}` });
}

/**
 * Our handlers take the execution context. A parameter decorator of our own could inject it, but Nest
 * would pass it through the app's global pipes. It does not do so for `@Req()`.
 */
function copyOf(handler: Handler): Handler {
  function copy(this: unknown, request: unknown, ...others: unknown[]): unknown {
    return handler.call(this, contextOf(request as PasskeyRequest), ...others);
  }
  for (const key of Reflect.getOwnMetadataKeys(handler))
    Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, handler), copy);
  return Object.defineProperty(copy, 'name', { value: handler.name });
}
