import type { Type } from '@nestjs/common';
import { invalid } from '../options/readers.js';
import { declaredRoutesOf } from '../third-party-internals/nest-hidden-routes.js';

/**
 * Takes the routes that the option `omitRoutes` names off controllers that `mountController` has made.
 * `ModuleRoutePaths` still knows their paths. So links, redirects and mails lead to the app's replacement,
 * and `BodyParserErrors` covers it.
 */
export function omitRoutes(controllers: Type<object>[], entries: readonly string[]): void {
  const routes = new Map(
    controllers
      .flatMap(declaredRoutesOf)
      .map((route) => [canonicalName(`${route.method} ${route.declaredPath}`), route]),
  );
  for (const [index, entry] of entries.entries()) {
    const route = routes.get(canonicalName(entry));
    if (!route)
      invalid(
        `omitRoutes[${index}]`,
        `is "${entry}", which is not a route of the module with these options; use one of ${[...routes.keys()].join(', ')}`,
      );
    route.setHidden(true);
  }
}

/** Whether the option `omitRoutes` names a route, such as `POST /register`. */
export function isOmitted(route: string, entries: readonly string[]): boolean {
  return entries.map(canonicalName).includes(canonicalName(route));
}

/** Letter case, spaces, extra slashes and the way in which a parameter is written do not matter. */
function canonicalName(name: string): string {
  const [method = '', ...segments] = name.split(/[\s/]+/).filter(Boolean);
  const path = segments.map((segment) => segment.replace(/^(:\w+|\{\w+\})$/, ':id')).join('/');
  return `${method.toUpperCase()} /${path.toLowerCase()}`;
}
