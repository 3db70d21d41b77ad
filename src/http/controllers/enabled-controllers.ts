import type { Type } from '@nestjs/common';
import { invalid } from '../../options/readers.js';
import { hasLockDownRoute, type StaticModuleOptions } from '../../options/static-module-options.js';
import { mountController } from '../mount-controller.js';
import { omitRoutes } from '../omit-routes.js';
import { AuthenticationController } from './authentication.controller.js';
import { LockDownController } from './lock-down.controller.js';
import { LoginController } from './login.controller.js';
import { ManagementController } from './management.controller.js';
import {
  PagesController,
  RecoverPageController,
  SignUpPageController,
} from './pages.controller.js';
import { RecoveryByMailController } from './recovery-by-mail.controller.js';
import { RecoveryCodesController } from './recovery-codes.controller.js';
import { RegistrationController } from './registration.controller.js';
import { RouteOrderController } from './route-order.controller.js';
import { ScriptController } from './script.controller.js';
import { SessionsController } from './sessions.controller.js';
import { SignUpByMailController, UnverifiedSignUpController } from './sign-up.controllers.js';

/** The controllers that the options turn on, ready for Nest. */
export function enabledControllers(staticOptions: StaticModuleOptions): Type[] {
  const omitsRoutes = staticOptions.omitRoutes.length > 0;
  if (omitsRoutes && !staticOptions.routes)
    invalid('omitRoutes', 'has nothing to leave out; remove it, or remove routes: false');
  if (!staticOptions.routes) return [];
  const { signUp, mailer, recovery, pages } = staticOptions;
  const controllers = [
    // Express tries routes in order, so the busiest come first.
    AuthenticationController,
    ...(staticOptions.login ? [LoginController] : []),
    RegistrationController,
    ...(signUp ? [mailer ? SignUpByMailController : UnverifiedSignUpController] : []),
    ...(recovery.email ? [RecoveryByMailController] : []),
    ...(recovery.codes ? [RecoveryCodesController] : []),
    ...(hasLockDownRoute(staticOptions) ? [LockDownController] : []),
    // `DELETE sessions` must come before the `DELETE :id` of ManagementController.
    ...(staticOptions.sessionRoutes ? [SessionsController] : []),
    ManagementController,
    ScriptController,
    ...(pages ? [PagesController] : []),
    ...(pages && signUp ? [SignUpPageController] : []),
    ...(pages && (recovery.email || recovery.codes) ? [RecoverPageController] : []),
  ].map((controller) => mountController(controller, staticOptions));
  if (!omitsRoutes) return controllers;
  omitRoutes(controllers, staticOptions.omitRoutes);
  return staticOptions.sessionRoutes ? [...controllers, RouteOrderController] : controllers;
}
