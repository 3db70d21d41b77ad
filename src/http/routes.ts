import { Controller, UseGuards, type Type } from '@nestjs/common';
import { SkipPasskey } from '../guard/demands.js';
import type { Structure } from '../options/structure.js';
import { AuthenticationController } from './authentication.controller.js';
import { LoginController } from './login.controller.js';
import { ManagementController } from './management.controller.js';
import { RegistrationController } from './registration.controller.js';
import { RouteGuard } from './route.guard.js';

/** Decorators write to their class, so each app gets subclasses of its own to put its prefix on. */
function mount(controller: Type<object>, { prefix }: Structure): Type {
  @Controller(prefix)
  @SkipPasskey()
  @UseGuards(RouteGuard)
  class Mounted extends controller {}
  return Object.defineProperty(Mounted, 'name', { value: `Passkey${controller.name}` });
}

export function controllersFor(structure: Structure): Type[] {
  if (!structure.routes) return [];
  const login = structure.login ? [LoginController] : [];
  return [RegistrationController, AuthenticationController, ...login, ManagementController].map(
    (controller) => mount(controller, structure),
  );
}
