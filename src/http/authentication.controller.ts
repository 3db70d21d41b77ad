import { HttpCode, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import { Outcomes } from '../ceremonies/outcomes.js';
import { RequestOptionsIssuer } from '../ceremonies/request-options.js';
import { AuthGuards } from '../guard/auth-guards.js';
import { exchangeOf } from '../guard/execution-context.js';
import { RelyingParties } from '../options/relying-parties.js';
import { PasskeyError } from '../passkey.error.js';
import { Grants } from '../sessions/grants.js';
import { readBody } from './body.js';
import { AssertionDto } from './credential.dto.js';
import { VerifyOptionsDto } from './requests.dto.js';
import { RateLimits } from './rate-limits.js';
import { Context } from './route.guard.js';

@Injectable()
export class AuthenticationController {
  constructor(
    private readonly parties: RelyingParties,
    private readonly options: RequestOptionsIssuer,
    private readonly outcomes: Outcomes,
    private readonly grants: Grants,
    private readonly authGuards: AuthGuards,
    private readonly limits: RateLimits,
  ) {}

  @Post('verify/options')
  @HttpCode(200)
  async verifyOptions(@Context() context: ExecutionContext) {
    const exchange = exchangeOf(context);
    const { request } = exchange;
    await this.limits.count(exchange);
    const body = readBody(new VerifyOptionsDto(), request.body);
    return this.options.forLogin(
      { party: await this.parties.for(request), request },
      { email: body.email, credentialId: body.credential_id },
      this.options.terms(body.user_verification === 'required'),
    );
  }

  @Post('verify')
  @HttpCode(200)
  async verify(@Context() context: ExecutionContext) {
    const exchange = exchangeOf(context);
    await this.limits.count(exchange);
    const assertion = readBody(new AssertionDto(), exchange.request.body);
    const { grant, proof } = await this.limits.attempt(exchange, assertion.rawId, () =>
      this.outcomes.prove(assertion, exchange, () => this.authGuards.vouchedFor(context)),
    );
    return { user: { id: grant.account.key }, passkey: { id: grant.passkey.id }, proof };
  }

  @Post('logout')
  @HttpCode(204)
  async logout(@Context() context: ExecutionContext): Promise<void> {
    const exchange = exchangeOf(context);
    if (await this.grants.logout(exchange, await this.parties.for(exchange.request))) return;
    throw new PasskeyError('unauthenticated', 'There is no passkey session to end.');
  }
}
