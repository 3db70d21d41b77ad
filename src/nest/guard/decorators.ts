import {
  createParamDecorator,
  SetMetadata,
  UseGuards,
  type ExecutionContext,
} from '@nestjs/common';
import { setupError } from '../../core/errors/setup-error.js';
import { optional, record } from '../../core/options/readers.js';
import { realmName } from '../../core/options/realm-options.js';
import { describeRealm } from '../../core/realms/realm-token.js';
import { exchangeOf } from './execution-context.js';
import {
  addRequirement,
  readRequirement,
  RouteRequirements,
  SKIP_PASSKEY,
  type PasskeyRequirement,
} from './passkey-requirement.js';
import { PasskeyGuard } from './passkey.guard.js';
import { passkeyUsersOf } from './request-user.js';
import { checkedContextOfMessage } from './socket-support.js';

/**
 * Puts `PasskeyGuard` on a handler or a controller, with further requirements. If both a handler and its
 * controller have this decorator, a request must meet both.
 *
 * @example
 * ```ts
 * class PaymentController {
 *   @RequirePasskey({ maxAgeMs: 60_000, userVerified: true })
 *   @Post('payout')
 *   payout() {}
 * }
 * ```
 */
export function RequirePasskey(
  requirement: PasskeyRequirement = {},
): ClassDecorator & MethodDecorator {
  const resolved = readRequirement(requirement, '@RequirePasskey()');
  return (target: object, key?: string | symbol, descriptor?: PropertyDescriptor) => {
    const handler = descriptor?.value as object | undefined;
    addRequirement(handler ?? target, resolved);
    Reflect.apply(UseGuards(PasskeyGuard), undefined, [target, key, descriptor]);
  };
}

/**
 * Lets a handler be called without a passkey, although its controller or the whole app has `PasskeyGuard`. On
 * a controller, it does the same for a global `PasskeyGuard`.
 *
 * @example
 * ```ts
 * class StatusController {
 *   @SkipPasskey()
 *   @Get('health')
 *   health() {}
 * }
 * ```
 */
export function SkipPasskey(): ClassDecorator & MethodDecorator {
  return SetMetadata(SKIP_PASSKEY, true);
}

const userParameter = createParamDecorator(
  (options: { realm?: string }, context: ExecutionContext) => {
    const realm = options.realm ?? onlyRealmOf(context);
    const checked = context.getType() === 'ws' ? checkedContextOfMessage(context) : context;
    const users = checked && passkeyUsersOf(exchangeOf(checked).request);
    if (!users) throw setupError('@PasskeyUser() needs PasskeyGuard on its route.');
    const user = users.get(realm);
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
