import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { setupError } from '../errors/setup-error.js';
import { optional, record } from '../options/readers.js';
import { realmName } from '../options/realm-options.js';
import { describeRealm } from '../realms/realm-token.js';
import { exchangeOf } from './execution-context.js';
import { passkeyUsers } from './passkey-users.js';
import { PasskeyGuard } from './passkey.guard.js';
import { RouteRequirements } from './requirement-metadata.js';
import { withHandshakeIfSocket } from './sockets/handshake-context.js';

const userParameter = createParamDecorator(
  (options: { realm?: string }, context: ExecutionContext) => {
    const realm = options.realm ?? onlyRealmOf(context);
    const user = passkeyUsers.get(exchangeOf(withHandshakeIfSocket(context)).request).get(realm);
    if (!user)
      throw setupError(
        `@PasskeyUser() asks for ${describeRealm(realm)}, which its route does not require.`,
      );
    return user;
  },
);

const routeRequirements = new RouteRequirements(
  (type) => type === PasskeyGuard || type.prototype instanceof PasskeyGuard,
);

/**
 * The realm of a route that requires just one, and otherwise the default realm. The route decides this, and not
 * the request, because the resolvers of one GraphQL request may belong to different realms.
 */
function onlyRealmOf(context: ExecutionContext): string | undefined {
  const [first, second] = routeRequirements.of(context);
  return second ? undefined : first?.realm;
}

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
