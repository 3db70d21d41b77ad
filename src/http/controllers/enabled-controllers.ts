import type { Type } from '@nestjs/common';
import type { Structure } from '../../options/static-module-options.js';
import { AuthenticationController } from './authentication.controller.js';
import { LoginController } from './login.controller.js';
import { ManagementController } from './management.controller.js';
import { mount } from '../mount-controller.js';
import { PagesController } from './pages.controller.js';
import { RegistrationController } from './registration.controller.js';
import { ScriptController } from './script.controller.js';

export function controllersFor(structure: Structure): Type[] {
  if (!structure.routes) return [];
  return [
    // Express tries routes in order, so the busiest come first.
    AuthenticationController,
    ...(structure.login ? [LoginController] : []),
    RegistrationController,
    ManagementController,
    ScriptController,
    ...(structure.pages ? [PagesController] : []),
  ].map((controller) => mount(controller, structure));
}
