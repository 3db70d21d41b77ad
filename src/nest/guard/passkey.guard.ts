import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { AuthGuard } from '@nestjs/passport';
import { setupError } from '../../core/errors/setup-error.js';
import { AccessCheckerLocator } from './access-checker-locator.js';
import { exchangeOf, RequestContext } from './execution-context.js';
import {
  ANY_PASSKEY,
  groupByRealm,
  readRequirement,
  RouteRequirements,
  type RealmRequirements,
} from './passkey-requirement.js';
import type { StrategyOptions } from './passkey.strategy.js';
import { usesCopyOfRequest } from './request-user.js';
import type { PasskeyConnectionOptions } from './socket-support.js';

/**
 * Lets a request in only if its user has used a passkey. The request shows that with a token from `/login`,
 * or with your own login together with a proof from `/verify`.
 *
 * It answers 401 `unauthenticated` if nobody is signed in, and 403 `passkey_required` if the user has not
 * used a passkey. In a WebSocket gateway, it checks the socket's handshake again for each message.
 *
 * @example
 * ```ts
 * class AccountController {
 *   @UseGuards(PasskeyGuard)
 *   @Get('me')
 *   me(@PasskeyUser() user: User) {
 *     return { name: user.name };
 *   }
 * }
 * ```
 */
@Injectable()
export class PasskeyGuard extends AuthGuard('passkey') {
  // This is injected as a property, so that a subclass can have any constructor that it likes.
  @Inject(AccessCheckerLocator) private readonly accessCheckerLocator!: AccessCheckerLocator;
  private readonly routeRequirements: RouteRequirements = new RouteRequirements(
    (type) => this instanceof type,
  );
  private hasGivenOptions = false;

  /**
   * Without a constructor of its own, Nest would try to inject the arguments of `AuthGuard`'s constructor.
   */
  // eslint-disable-next-line @typescript-eslint/no-useless-constructor
  constructor() {
    super();
  }

  override async canActivate(context: ExecutionContext): Promise<boolean> {
    if (this.routeRequirements.of(context).length === 0) return true;
    // `super.canActivate` has Passport call `checkAccess`, from the options below.
    const check = () => super.canActivate(context);
    const hasPassed = await (context.getType() === 'ws'
      ? this.accessCheckerLocator.sockets.inOrderOfMessages(context, check)
      : check());
    // Without its options, the strategy asks for any passkey, which may be less than the route requires.
    if (!this.hasGivenOptions)
      throw setupError("getAuthenticateOptions must include the result of PasskeyGuard's own.");
    return hasPassed === true;
  }

  /**
   * Checks a socket of socket.io or `ws` outside a message, where Nest runs no guard: when it connects, or
   * before you push something to it. Returns the user. If the check fails, it sends the client an `exception`
   * event, closes the socket and returns undefined.
   *
   * @example
   * ```ts
   * async handleConnection(client: Socket) {
   *   const user = await this.passkeyGuard.checkConnection<User>(client);
   *   if (user) await client.join(`user:${user.id}`);
   * }
   * ```
   */
  async checkConnection<User extends object = object>(
    client: object,
    options: PasskeyConnectionOptions = {},
  ): Promise<User | undefined> {
    const { request, ...requirement } = options;
    return this.accessCheckerLocator.sockets.checkConnection(client, request, async (context) => {
      // The gateway's decorators are not known here, so a forgotten realm would let user 7 in as admin 7.
      if (!('realm' in options) && this.accessCheckerLocator.appHasNamedRealm())
        throw setupError(
          'checkConnection() needs a realm in this app. For the default one, pass { realm: undefined }.',
        );
      const resolved = readRequirement(requirement, 'checkConnection()');
      const ofRealm = { realm: resolved.realm, requirements: [resolved] };
      return (await checkRealm(context, this.accessCheckerLocator, ofRealm)) as User;
    });
  }

  /** Passport passes these options to `PasskeyStrategy`. */
  override getAuthenticateOptions(context: ExecutionContext): object {
    this.hasGivenOptions = true;
    const declared = this.routeRequirements.of(context);
    // A subclass may ask for a check on a route that the decorators would skip.
    const requirements = declared.length > 0 ? declared : groupByRealm([ANY_PASSKEY]);
    const leavesRequestUser = requirements.every(({ realm }) => usesCopyOfRequest(context, realm));
    const options: StrategyOptions = {
      checkAccess: async () => {
        const checked = asHttpContext(context, this.accessCheckerLocator);
        let user;
        for (const ofRealm of requirements)
          user = await checkRealm(checked, this.accessCheckerLocator, ofRealm);
        return leavesRequestUser ? user : exchangeOf(checked).request.user;
      },
    };
    // Passport always assigns the result of the check to some property of the request.
    return {
      property: leavesRequestUser ? 'passkeyRealmUser' : 'user',
      session: false,
      ...options,
    };
  }

  /** Returns the HTTP request, also in a GraphQL resolver. In a gateway, it is made from the handshake. */
  override getRequest(context: ExecutionContext): object {
    return exchangeOf(asHttpContext(context, this.accessCheckerLocator)).request;
  }

  /** Returns the HTTP response, also in a GraphQL resolver. */
  getResponse(context: ExecutionContext): object {
    return exchangeOf(asHttpContext(context, this.accessCheckerLocator)).response;
  }
}

// The two functions below are not methods, because their names could clash with those in an app's subclass.

function asHttpContext(context: ExecutionContext, locator: AccessCheckerLocator): ExecutionContext {
  return context.getType() === 'ws' ? locator.sockets.contextOfMessage(context) : context;
}

/** Returns the realm's user, or throws a refusal. */
async function checkRealm(
  context: ExecutionContext,
  locator: AccessCheckerLocator,
  { realm, requirements }: RealmRequirements,
): Promise<object> {
  if (context instanceof RequestContext) await locator.sockets.prepare(context, requirements);
  const checker = await locator.ofRealm(realm).forRequest(context);
  return (await checker.check(context, requirements)).account.user;
}
