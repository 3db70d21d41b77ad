import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { setupError } from '../errors/setup-error.js';
import { optional, record } from '../options/readers.js';
import { realmName } from '../options/realm-options.js';
import { describeRealm } from '../realms/realm-token.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import { exchangeOf } from './execution-context.js';
import { PerRequestValue } from './per-request-value.js';
import { withHandshakeIfSocket } from './sockets/handshake-context.js';

/**
 * The users whom the guard has let in, by realm. They are kept apart from `request.user`, where the app's own
 * guard may put something else, such as a JWT's claims.
 */
const passkeyUsers = new PerRequestValue<Map<string | undefined, object>>(
  '@PasskeyUser() needs PasskeyGuard on its route.',
);

export function keepPasskeyUser(
  request: PasskeyRequest,
  realm: string | undefined,
  user: object,
): void {
  if (!passkeyUsers.has(request)) passkeyUsers.set(request, new Map());
  passkeyUsers.get(request).set(realm, user);
}

const userParameter = createParamDecorator(
  ({ realm }: { realm?: string }, context: ExecutionContext) => {
    const users = passkeyUsers.get(exchangeOf(withHandshakeIfSocket(context)).request);
    const [user] = !realm && users.size === 1 ? users.values() : [users.get(realm)];
    if (!user)
      throw setupError(
        `@PasskeyUser() asks for ${describeRealm(realm)}, which its route does not require.`,
      );
    return user;
  },
);

/**
 * Injects the user whom `PasskeyGuard` let in. That is your user entity, or what your user provider returned.
 * On a route that requires several realms, it is the default realm's user, unless you pass a `realm`.
 *
 * @example
 * ```ts
 * me(@PasskeyUser() user: User) {}
 * ```
 */
export function PasskeyUser(options: { realm?: string } = {}): ParameterDecorator {
  return userParameter(record({ realm: optional(realmName) })(options, '@PasskeyUser()'));
}
