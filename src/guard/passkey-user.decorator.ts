import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { setupError } from '../errors/setup-error.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import { exchangeOf } from './execution-context.js';

/**
 * This is kept apart from `request.user`, where the app's own guard may put something else, such as a JWT's
 * claims.
 */
const userOfRequest = new WeakMap<PasskeyRequest, object>();

export function rememberPasskeyUser(request: PasskeyRequest, user: object): void {
  userOfRequest.set(request, user);
}

const userParameter = createParamDecorator((_: unknown, context: ExecutionContext) => {
  const user = userOfRequest.get(exchangeOf(context).request);
  if (!user) throw setupError('@PasskeyUser() needs PasskeyGuard on its route.');
  return user;
});

/**
 * Injects the user whom `PasskeyGuard` let in. That is your user entity, or what your user provider returned.
 *
 * @example
 * ```ts
 * me(@PasskeyUser() user: User) {}
 * ```
 */
export function PasskeyUser(): ParameterDecorator {
  return userParameter();
}
