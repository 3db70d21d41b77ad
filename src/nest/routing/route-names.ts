import type { Type } from '@nestjs/common';
import { invalid } from '../../core/options/readers.js';
import { declaredRoutesOf, type DeclaredRoute } from '../internals/hidden-routes.js';

// The options `omitRoutes` and `routeDecorators` name a route by its method and path, such as `POST /login`.

export function nameOf({ method, declaredPath }: DeclaredRoute): string {
  return canonicalName(`${method} ${declaredPath}`);
}

/** Stops start-up if the controllers have no route of this name. `option` is where the name stands. */
export function findRoute(
  controllers: Type<object>[],
  name: string,
  option: string,
): DeclaredRoute {
  const routes = controllers.flatMap(declaredRoutesOf);
  return (
    routes.find((route) => nameOf(route) === canonicalName(name)) ??
    invalid(
      option,
      `is "${name}", which is not a route of the module with these options; use one of ${routes.map(nameOf).join(', ')}`,
    )
  );
}

/** Whether the option `omitRoutes` names a route, such as `POST /register`. */
export function isOmitted(route: string, entries: readonly string[]): boolean {
  return entries.map(canonicalName).includes(canonicalName(route));
}

/** Letter case, spaces, extra slashes and the way in which a parameter is written do not matter. */
export function canonicalName(name: string): string {
  const [method = '', ...segments] = name.split(/[\s/]+/).filter(Boolean);
  const path = segments.map((segment) => segment.replace(/^(:\w+|\{\w+\})$/, ':id')).join('/');
  return `${method.toUpperCase()} /${path.toLowerCase()}`;
}
