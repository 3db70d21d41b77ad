import { HttpCode, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import { Authentication } from '../ceremonies/authentication.js';
import { RequestOptionsIssuer } from '../ceremonies/request-options.js';
import { AuthGuards } from '../guard/auth-guards.js';
import { exchangeOf } from '../guard/execution-context.js';
import { RelyingParties } from '../options/relying-parties.js';
import { validationFailed } from '../passkey.error.js';
import { Grants } from '../sessions/grants.js';
import { readBody } from './body.js';
import { AssertionDto } from './credential.dto.js';
import { VerifyOptionsDto } from './options.dto.js';
import { Context } from './route.guard.js';

@Injectable()
export class AuthenticationController {
  constructor(
    private readonly parties: RelyingParties,
    private readonly options: RequestOptionsIssuer,
    private readonly authentication: Authentication,
    private readonly grants: Grants,
    private readonly authGuards: AuthGuards,
  ) {}

  @Post('verify/options')
  @HttpCode(200)
  async verifyOptions(@Context() context: ExecutionContext) {
    const { request } = exchangeOf(context);
    const {
      email,
      credential_id: credentialId,
      user_verification,
    } = readBody(new VerifyOptionsDto(), request.body);
    if (email && credentialId)
      throw validationFailed({ email: ['email cannot be given with credential_id'] });
    return this.options.forLogin(
      await this.parties.for(request),
      { email, credentialId },
      user_verification === 'required',
    );
  }

  @Post('verify')
  @HttpCode(200)
  async verify(@Context() context: ExecutionContext) {
    const { request } = exchangeOf(context);
    const grant = await this.authentication.finish(readBody(new AssertionDto(), request.body), {
      party: await this.parties.for(request),
      outcome: 'proof',
      vouchedFor: async () => {
        const user = await this.authGuards.run(context);
        return user ? this.authGuards.idOf(user) : undefined;
      },
    });
    return {
      user: { id: grant.account.key },
      passkey: { id: grant.passkey.id },
      proof: await this.grants.issueProof(grant),
    };
  }

  @Post('login')
  @HttpCode(200)
  async login(@Context() context: ExecutionContext) {
    const exchange = exchangeOf(context);
    const grant = await this.authentication.finish(
      readBody(new AssertionDto(), exchange.request.body),
      { party: await this.parties.for(exchange.request), outcome: 'token' },
    );
    const { token, expiresAt } = await this.grants.issueToken(grant, exchange);
    const { key: id, name, email } = grant.account;
    return { user: { id, name, email }, token, expires_at: expiresAt.toISOString() };
  }

  @Post('logout')
  @HttpCode(204)
  async logout(@Context() context: ExecutionContext): Promise<void> {
    const exchange = exchangeOf(context);
    await this.grants.logout(exchange, await this.parties.for(exchange.request));
  }
}
