import { RequestMethod, type Type } from '@nestjs/common';
import { PATH_METADATA } from '@nestjs/common/constants.js';
import { handlersOf, httpMethodOf } from './metadata.js';

export interface DeclaredRoute {
  /** The name of the controller's method, and that method. */
  key: string;
  handler: object;
  method: string;
  /** The path that the handler declares, such as `ui/login`. */
  declaredPath: string;
  /** Nest does not serve a hidden route. Call this before Nest reads the controller. */
  setHidden(isHidden: boolean): void;
}

/**
 * Lists a controller's routes, each of which can be hidden.
 *
 * Nest and Swagger skip a property that is not a function, and with it the inherited method of that name. So
 * a route is hidden by putting a plain object in its handler's place. The object has the handler's metadata,
 * so `routesOf` still tells the route's path.
 */
export function declaredRoutesOf(controller: Type<object>): DeclaredRoute[] {
  return handlersOf(controller).map(([key, handler]) => ({
    key,
    handler,
    method: RequestMethod[httpMethodOf(handler)],
    declaredPath: Reflect.getMetadata(PATH_METADATA, handler) as string,
    setHidden(isHidden) {
      const placeholder = {};
      for (const name of Reflect.getOwnMetadataKeys(handler))
        Reflect.defineMetadata(name, Reflect.getOwnMetadata(name, handler), placeholder);
      Object.defineProperty(controller.prototype, key, {
        value: isHidden ? placeholder : handler,
      });
    },
  }));
}
