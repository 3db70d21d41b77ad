import type { Provider, Type } from '@nestjs/common';
import { invalid } from '../../options/readers.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { hasLockDownRoute, type StaticModuleOptions } from '../../options/static-module-options.js';
import { declaredRoutesOf } from '../../third-party-internals/nest-hidden-routes.js';
import { PasswordLoginDto } from '../../features/password/password-login.js';
import { findRoute, isOmitted } from '../route-names.js';
import { mountController } from '../routing/mount-controller.js';
import { schemaOfDto } from '../routing/openapi.js';
import { AuthenticationController } from './authentication.controller.js';
import { LockDownController } from '../../features/lock-down/lock-down.controller.js';
import { LoginController } from './login.controller.js';
import { ManagementController } from './management.controller.js';
import {
  PagesController,
  RecoverPageController,
  SignUpPageController,
} from '../../features/pages/pages.controller.js';
import {
  RecoveryByMailController,
  RecoveryCodesController,
} from '../../features/recovery/recovery.controllers.js';
import { RegistrationController } from './registration.controller.js';
import { RouteOrderController } from '../../features/session-list/route-order.js';
import { ScriptController } from './script.controller.js';
import { SessionsController } from '../../features/session-list/sessions.controller.js';
import {
  SignUpByMailController,
  UnverifiedSignUpController,
} from '../../features/sign-up/sign-up.controllers.js';

/** The controllers that the options turn on, ready for Nest. */
export function enabledControllers(staticOptions: StaticModuleOptions): Type[] {
  const omitsRoutes = staticOptions.omitRoutes.length > 0;
  if (omitsRoutes && !staticOptions.routes)
    invalid('omitRoutes', 'has nothing to leave out; remove it, or remove routes: false');
  if (!staticOptions.routes) return [];
  const { signUp, mailer, recovery, pages, sessionRoutes, authGuards } = staticOptions;
  const controllers = [
    // Express tries routes in order, so the busiest come first.
    AuthenticationController,
    ...(staticOptions.login ? [LoginController] : []),
    RegistrationController,
    ...(signUp ? [mailer ? SignUpByMailController : UnverifiedSignUpController] : []),
    ...(recovery.email ? [RecoveryByMailController] : []),
    ...(recovery.codes ? [RecoveryCodesController] : []),
    // `lockDownRouteSwitch` hides this one if it is off.
    ...(sessionRoutes || mailer || authGuards.length > 0 ? [LockDownController] : []),
    // `DELETE sessions` must come before the `DELETE :id` of ManagementController.
    ...(sessionRoutes ? [SessionsController] : []),
    ManagementController,
    ScriptController,
    ...(pages ? [PagesController] : []),
    ...(pages && signUp ? [SignUpPageController] : []),
    ...(pages && (recovery.email || recovery.codes) ? [RecoverPageController] : []),
  ].map((controller) =>
    mountController(controller, {
      ...staticOptions,
      tag: 'Passkeys',
      otherBodies: [
        [
          'POST /login',
          { ...schemaOfDto(PasswordLoginDto), description: 'Only with passwordFallback' },
        ],
      ],
    }),
  );
  for (const name of Object.keys(staticOptions.routeDecorators))
    findRoute(controllers, name, 'a key of routeDecorators');
  // `ModuleRoutePaths` still knows the path of a hidden route. So links, redirects and mails lead to the app's
  // replacement, and `BodyParserErrors` covers it.
  for (const [index, name] of staticOptions.omitRoutes.entries())
    findRoute(controllers, name, `omitRoutes[${index}]`).setHidden(true);
  return omitsRoutes && sessionRoutes ? [...controllers, RouteOrderController] : controllers;
}

/**
 * `sessionFromLogin` turns `POST /lock-down` on, but may come from a factory, which runs after Nest has asked
 * for the controllers. Nest reads their routes later still, so this provider can hide the route in time.
 */
export function lockDownRouteSwitch(
  controllers: Type[],
  staticOptions: StaticModuleOptions,
): Provider[] {
  if (isOmitted('POST /lock-down', staticOptions.omitRoutes)) return [];
  return controllers
    .filter(({ prototype }) => prototype instanceof LockDownController)
    .flatMap(declaredRoutesOf)
    .map((route) => ({
      provide: lockDownRouteSwitch,
      inject: [SETTINGS],
      useFactory: (settings: Settings) => {
        route.setHidden(!hasLockDownRoute(staticOptions, settings));
      },
    }));
}
