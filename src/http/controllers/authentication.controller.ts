import { HttpCode, Inject, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import { Outcomes } from '../../ceremonies/login.service.js';
import { RequestOptionsIssuer } from '../../ceremonies/request-options-issuer.js';
import { exchangeOf } from '../../guard/execution-context.js';
import { Visitors } from '../../guard/request-authenticator.js';
import { RelyingParties } from '../../relying-party/relying-party.service.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { PasskeyError } from '../../errors/passkey.error.js';
import { Grants } from '../../sessions/token.service.js';
import { readAssertion } from '../dto/credential.dto.js';
import { Documented } from '../openapi/documented.decorator.js';
import { OPERATIONS } from '../openapi/operations.js';
import { readVerifyOptions } from '../dto/requests.dto.js';
import { RateLimits } from '../rate-limit/rate-limit.service.js';

@Injectable()
export class AuthenticationController {
  constructor(
    private readonly parties: RelyingParties,
    private readonly options: RequestOptionsIssuer,
    private readonly outcomes: Outcomes,
    private readonly grants: Grants,
    private readonly visitors: Visitors,
    private readonly limits: RateLimits,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Post('verify/options')
  @HttpCode(200)
  @Documented(OPERATIONS.verifyOptions)
  async verifyOptions(context: ExecutionContext) {
    const exchange = exchangeOf(context);
    const { request } = exchange;
    await this.limits.count(exchange);
    const body = readVerifyOptions(request);
    // For a page that waits in the autofill list, and must renew its challenge in time.
    exchange.response.header('X-Passkey-Challenge-TTL', String(this.settings.challengeTtlMs));
    return this.options.forLogin(
      { party: await this.parties.for(request), request },
      { email: body.email, credentialId: body.credential_id },
      this.options.terms(body.user_verification === 'required'),
    );
  }

  @Post('verify')
  @HttpCode(200)
  @Documented(OPERATIONS.verify)
  async verify(context: ExecutionContext) {
    const exchange = exchangeOf(context);
    await this.limits.count(exchange);
    const { assertion, rawId } = readAssertion(exchange.request);
    const { grant, proof } = await this.limits.attempt(exchange, rawId, () =>
      this.outcomes.prove(assertion, exchange, {
        vouchedFor: () => this.visitors.secondOpinion(context),
        isHandedToApp: false,
      }),
    );
    return {
      user: { id: grant.account.key },
      passkey: { id: grant.passkey.id },
      proof,
      ...(grant.requestDigest && { single_use: true }),
    };
  }

  @Post('logout')
  @HttpCode(204)
  @Documented(OPERATIONS.logout)
  async logout(context: ExecutionContext): Promise<void> {
    const exchange = exchangeOf(context);
    if (await this.grants.logout(exchange, await this.parties.for(exchange.request))) return;
    throw new PasskeyError('unauthenticated', 'There is no passkey session to end.');
  }
}
