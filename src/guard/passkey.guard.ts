import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { AuthGuard } from '@nestjs/passport';
import { AccessCheckerLocator } from './access-checker-locator.js';
import { exchangeOf } from './execution-context.js';
import { ANY_PASSKEY, requirementOfRoute } from './passkey-requirement.js';
import { admittedUsers } from './passkey-user.decorator.js';
import type { StrategyOptions } from './passkey.strategy.js';
import { withWwwAuthenticate } from './www-authenticate.js';

/**
 * Lets in a user who has shown a passkey: by a token, or by a proof beside the app's own login.
 * Answers 401 for nobody, and 403 `passkey_required` for a user who has not.
 */
@Injectable()
export class PasskeyGuard extends AuthGuard('passkey') {
  // A property, so that a subclass is free to have its own constructor.
  @Inject(AccessCheckerLocator) private readonly accessCheckers!: AccessCheckerLocator;

  /** Declared, so that Nest does not look for the arguments of AuthGuard's. */
  // eslint-disable-next-line @typescript-eslint/no-useless-constructor
  constructor() {
    super();
  }

  override async canActivate(context: ExecutionContext): Promise<boolean> {
    return !requirementOfRoute(context, this) || (await super.canActivate(context)) === true;
  }

  override getRequest(context: ExecutionContext): object {
    return exchangeOf(context).request;
  }

  getResponse(context: ExecutionContext): object {
    return exchangeOf(context).response;
  }

  override getAuthenticateOptions(context: ExecutionContext): object {
    const options: StrategyOptions = {
      admit: async () => {
        const requirement = requirementOfRoute(context, this) ?? ANY_PASSKEY;
        const accessChecker = await this.accessCheckers.forRequest(context);
        const { exchange, account } = await withWwwAuthenticate(context, () =>
          accessChecker.check(context, requirement),
        );
        admittedUsers.set(exchange.request, account.user);
      },
    };
    return { ...options, property: 'user', session: false };
  }
}
