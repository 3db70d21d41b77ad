import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { exchangeOf } from './execution-context.js';
import { PerRequestValue } from './per-request-value.js';
import { withHandshakeIfSocket } from './sockets/handshake-context.js';

/**
 * This is kept apart from `request.user`, where the app's own guard may put something else, such as a JWT's
 * claims.
 */
export const passkeyUsers = new PerRequestValue<object>(
  '@PasskeyUser() needs PasskeyGuard on its route.',
);

const userParameter = createParamDecorator((_: unknown, context: ExecutionContext) =>
  passkeyUsers.get(exchangeOf(withHandshakeIfSocket(context)).request),
);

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
