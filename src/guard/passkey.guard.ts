import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { AuthGuard } from '@nestjs/passport';
import { AccessCheckerLocator } from './access-checker-locator.js';
import { exchangeOf } from './execution-context.js';
import { ANY_PASSKEY } from './passkey-requirement.js';
import { passkeyUsers } from './passkey-user.decorator.js';
import type { StrategyOptions } from './passkey.strategy.js';
import { requirementOfRoute } from './requirement-metadata.js';
import { withWwwAuthenticate } from './www-authenticate.js';

/**
 * Lets a request in only if its user has used a passkey. The request shows that with a token from `/login`,
 * or with your own login together with a proof from `/verify`.
 *
 * It answers 401 `unauthenticated` if nobody is signed in, and 403 `passkey_required` if the user has not
 * used a passkey.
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

  /**
   * Without a constructor of its own, Nest would try to inject the arguments of `AuthGuard`'s constructor.
   */
  // eslint-disable-next-line @typescript-eslint/no-useless-constructor
  constructor() {
    super();
  }

  override async canActivate(context: ExecutionContext): Promise<boolean> {
    const isSkipped = !requirementOfRoute(context, this);
    // The real work is in `checkAccess`, at the end of this file. `super.canActivate` has Passport call it.
    return isSkipped || (await super.canActivate(context)) === true;
  }

  /** Passport passes these options to `PasskeyStrategy`. */
  override getAuthenticateOptions(context: ExecutionContext): object {
    const options: StrategyOptions = {
      checkAccess: () => checkAccess(this, this.accessCheckerLocator, context),
    };
    return { ...options, property: 'user', session: false };
  }

  /** Returns the HTTP request, also in a GraphQL resolver. */
  override getRequest(context: ExecutionContext): object {
    return exchangeOf(context).request;
  }

  /** Returns the HTTP response, also in a GraphQL resolver. */
  getResponse(context: ExecutionContext): object {
    return exchangeOf(context).response;
  }
}

/** Throws if the request may not pass. Otherwise it keeps the user for `@PasskeyUser()`. */
async function checkAccess(
  guard: PasskeyGuard,
  locator: AccessCheckerLocator,
  context: ExecutionContext,
): Promise<void> {
  const requirement = requirementOfRoute(context, guard) ?? ANY_PASSKEY;
  const accessChecker = await locator.forRequest(context);
  const { exchange, account } = await withWwwAuthenticate(context, () =>
    accessChecker.check(context, requirement),
  );
  passkeyUsers.set(exchange.request, account.user);
}
