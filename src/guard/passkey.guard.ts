import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { AuthGuard } from '@nestjs/passport';
import { withBearerChallenge } from './www-authenticate.js';
import { ANY_PASSKEY, demandsOf } from './passkey-requirement.js';
import { exchangeOf } from './execution-context.js';
import { GatekeeperLocator } from './access-checker-locator.js';
import { admittedUsers } from './passkey-user.decorator.js';
import type { StrategyOptions } from './passkey.strategy.js';

/**
 * Lets in a user who has shown a passkey: by a token, or by a proof beside the app's own login.
 * Answers 401 for nobody, and 403 `passkey_required` for a user who has not.
 */
@Injectable()
export class PasskeyGuard extends AuthGuard('passkey') {
  // A property, so that a subclass is free to have its own constructor.
  @Inject(GatekeeperLocator) private readonly gatekeepers!: GatekeeperLocator;

  /** Declared, so that Nest does not look for the arguments of AuthGuard's. */
  // eslint-disable-next-line @typescript-eslint/no-useless-constructor
  constructor() {
    super();
  }

  override async canActivate(context: ExecutionContext): Promise<boolean> {
    return !demandsOf(context, this) || (await super.canActivate(context)) === true;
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
        const demands = demandsOf(context, this) ?? ANY_PASSKEY;
        const gatekeeper = await this.gatekeepers.for(context);
        const { exchange, account } = await withBearerChallenge(context, () =>
          gatekeeper.admit(context, demands),
        );
        admittedUsers.set(exchange.request, account.user);
      },
    };
    return { ...options, property: 'user', session: false };
  }
}
