import type { Provider, Type } from '@nestjs/common';
import { AuthenticationController } from '../routes/authentication.controller.js';
import { LoginController } from '../routes/login.controller.js';
import { ManagementController } from '../routes/management.controller.js';
import { RegistrationController } from '../routes/registration.controller.js';
import { ScriptController } from '../routes/script.controller.js';
import { findRoute, isOmitted, nameOf } from '../routing/route-names.js';
import { mountController } from '../routing/mount-controller.js';
import { descriptionOf } from '../routing/route.decorator.js';
import { invalid } from '../../core/options/readers.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import type { StaticModuleOptions } from '../../core/options/static-module-options.js';
import { declaredRoutesOf } from '../internals/hidden-routes.js';
import type { FeatureParts } from './feature.js';

/** The controllers of the core and of the features that are on, ready for Nest. */
export function mountControllers(
  staticOptions: StaticModuleOptions,
  features: FeatureParts[],
): Type<object>[] {
  const { routes, login, omitRoutes, routeDecorators } = staticOptions;
  if (omitRoutes.length > 0 && !routes)
    invalid('omitRoutes', 'has nothing to leave out; remove it, or remove routes: false');
  if (!routes) return [];

  const otherBodies = features.flatMap((parts) => parts.otherBodies ?? []);
  // Express tries routes in order. So the busiest come first, and `DELETE /:id` comes after the features' fixed paths.
  const controllers = [
    AuthenticationController,
    ...(login ? [LoginController] : []),
    RegistrationController,
    ...features.flatMap((parts) => parts.controllers ?? []),
    ManagementController,
    ScriptController,
  ].map((controller) =>
    mountController(controller, { ...staticOptions, tag: 'Passkeys', otherBodies }),
  );

  for (const name of Object.keys(routeDecorators))
    findRoute(controllers, name, 'a key of routeDecorators');
  // `ModuleRoutePaths` still knows the path of a hidden route. So links, redirects and mails lead to the app's
  // replacement, and `BodyParserErrors` covers it.
  for (const [index, name] of omitRoutes.entries())
    findRoute(controllers, name, `omitRoutes[${index}]`).setHidden(true);
  return controllers;
}

/**
 * Applies each route's `onlyIf`. The settings may come from a factory, which runs after Nest has asked for the controllers.
 * Nest reads their routes later still, so they can be hidden in time.
 */
export function routeSwitch(controllers: Type[], staticOptions: StaticModuleOptions): Provider {
  const routes = controllers
    .flatMap(declaredRoutesOf)
    .filter(
      (route) =>
        descriptionOf(route.handler).onlyIf && !isOmitted(nameOf(route), staticOptions.omitRoutes),
    );
  return {
    provide: routeSwitch,
    inject: [SETTINGS],
    useFactory: (settings: Settings) => {
      for (const route of routes)
        route.setHidden(descriptionOf(route.handler).onlyIf?.(staticOptions, settings) === false);
    },
  };
}
