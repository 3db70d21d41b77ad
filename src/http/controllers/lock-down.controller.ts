import { HttpCode, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import { OwnPasskeysService } from '../../account/own-passkeys.service.js';
import { AccessChecker } from '../../guard/access-checker.js';
import { RequestAuthenticator } from '../../guard/request-authenticator.js';
import { CookieService } from '../../sessions/cookie.service.js';
import { SignedInGuard } from '../guards/signed-in.guard.js';
import { AuthenticateWith } from '../mount-controller.js';
import { ACCOUNT_OPERATIONS } from '../openapi/account-operations.js';
import { Documented } from '../openapi/documented.decorator.js';

/**
 * The route with which a user puts everyone else out of their account.
 *
 * `mountController` makes this class a Nest controller, and passes each handler its execution context.
 */
@Injectable()
export class LockDownController {
  constructor(
    private readonly authenticator: RequestAuthenticator,
    private readonly accessChecker: AccessChecker,
    private readonly ownPasskeys: OwnPasskeysService,
    private readonly cookies: CookieService,
  ) {}

  @Post('lock-down')
  @HttpCode(204)
  @AuthenticateWith(SignedInGuard)
  @Documented(ACCOUNT_OPERATIONS.lockDown)
  async lockDown(context: ExecutionContext): Promise<void> {
    const authenticated = await this.authenticator.authenticateOnModuleRoute(context);
    const { exchange, relyingParty } = authenticated;
    const kept = await this.accessChecker.requireRecentPasskey(authenticated);
    await this.ownPasskeys.lockDown(authenticated, kept, {
      relyingParty,
      request: exchange.request,
    });
    for (const kind of ['token', 'proof', 'device'] as const)
      this.cookies.clear(kind, exchange, relyingParty);
  }
}
