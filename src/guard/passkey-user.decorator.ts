import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { setupError } from '../errors/setup-error.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import { exchangeOf } from './execution-context.js';

/** The user that PasskeyGuard let in, whatever shape the app's guard gives `request.user`. */
export const admittedUsers = new WeakMap<PasskeyRequest, object>();

const parameter = createParamDecorator((_: unknown, context: ExecutionContext) => {
  const user = admittedUsers.get(exchangeOf(context).request);
  if (!user) throw setupError('@PasskeyUser() needs PasskeyGuard on its route.');
  return user;
});

/** Injects the user that `PasskeyGuard` let in: the entity, or what the user provider returned. */
export function PasskeyUser(): ParameterDecorator {
  return parameter();
}
