import { HttpCode, Inject, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import { AuthenticationOptionsIssuer } from '../../ceremonies/authentication-options-issuer.js';
import { AuthenticationService } from '../../ceremonies/authentication.service.js';
import { PasskeyError } from '../../errors/passkey.error.js';
import { exchangeOf } from '../../guard/execution-context.js';
import { RequestAuthenticator } from '../../guard/request-authenticator.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { RateLimitService } from '../../rate-limit/rate-limit.service.js';
import { RelyingPartyService } from '../../relying-party/relying-party.service.js';
import { TokenService } from '../../sessions/token.service.js';
import { readAssertion } from '../dto/credential.dto.js';
import { readLogout, readVerifyOptions } from '../dto/requests.dto.js';
import { Documented } from '../openapi/documented.decorator.js';
import { OPERATIONS } from '../openapi/operations.js';

/**
 * The routes that start an authentication, finish a verification, and sign out.
 *
 * `mountController` makes this class a Nest controller, and passes each handler its execution context.
 */
@Injectable()
export class AuthenticationController {
  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly options: AuthenticationOptionsIssuer,
    private readonly authentication: AuthenticationService,
    private readonly tokens: TokenService,
    private readonly authenticator: RequestAuthenticator,
    private readonly rateLimits: RateLimitService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Both a login and a verification start here. */
  @Post('verify/options')
  @HttpCode(200)
  @Documented(OPERATIONS.verifyOptions)
  async verifyOptions(context: ExecutionContext) {
    const exchange = exchangeOf(context);
    const { request } = exchange;
    await this.rateLimits.countSignIn(exchange);
    const body = readVerifyOptions(request);
    // A page that offers passkeys in the browser's autofill list may wait for a long time. This header tells
    // it when to ask for a new challenge.
    exchange.response.header('X-Passkey-Challenge-TTL', String(this.settings.challengeTtlMs));
    return this.options.forLogin(
      { relyingParty: await this.relyingParties.forRequest(request), request },
      { email: body.email, credentialId: body.credential_id },
      this.options.configuredChoices(body.user_verification === 'required'),
    );
  }

  @Post('verify')
  @HttpCode(200)
  @Documented(OPERATIONS.verify)
  async verify(context: ExecutionContext) {
    const exchange = exchangeOf(context);
    await this.rateLimits.countSignIn(exchange);
    const { assertion, rawId, remember } = readAssertion(exchange.request);
    const { result, proof } = await this.rateLimits.limitFailedAttempts(exchange, rawId, () =>
      this.authentication.verify(assertion, exchange, {
        remember,
        userIdFromAppLogin: () => this.authenticator.userIdFromAppLogin(context),
        appReceivesResult: false,
      }),
    );
    return {
      user: { id: result.account.originalId },
      passkey: { id: result.passkey.id },
      proof,
      ...(result.requestDigest && { single_use: true }),
    };
  }

  @Post('logout')
  @HttpCode(204)
  @Documented(OPERATIONS.logout)
  async logout(context: ExecutionContext): Promise<void> {
    const exchange = exchangeOf(context);
    const keepDevice = readLogout(exchange.request).keep_device === true;
    const relyingParty = await this.relyingParties.forRequest(exchange.request);
    const hasEndedAny = await this.tokens.logout(exchange, relyingParty, { keepDevice });
    // With `sessionFromLogin` it is usual to find nothing to end, because the app ends its own login.
    if (hasEndedAny || this.settings.sessionFromLogin) return;
    throw new PasskeyError('unauthenticated', 'There is no passkey session to end.');
  }
}
