import { HttpCode, Inject, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import { Outcomes } from '../../ceremonies/login.service.js';
import { exchangeOf } from '../../guard/execution-context.js';
import type { LoginBody } from '../../options/passkey-options.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { STRUCTURE, type Structure } from '../../options/static-module-options.js';
import { readAssertion } from '../dto/credential.dto.js';
import { Documented } from '../openapi/documented.decorator.js';
import { OPERATIONS } from '../openapi/operations.js';
import { RateLimits } from '../rate-limit/rate-limit.service.js';

@Injectable()
export class LoginController {
  constructor(
    private readonly outcomes: Outcomes,
    private readonly limits: RateLimits,
    @Inject(STRUCTURE) private readonly structure: Structure,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Post('login')
  @HttpCode(200)
  @Documented(OPERATIONS.login)
  async login(context: ExecutionContext): Promise<unknown> {
    const exchange = exchangeOf(context);
    const { request } = exchange;
    await this.limits.count(exchange);
    const { assertion, rawId, remember } = readAssertion(request);
    const { loginResponse } = this.settings;
    const isHandedToApp = !!loginResponse || !!this.structure.sessions;
    const { grant, token, expiresAt } = await this.limits.attempt(exchange, rawId, () =>
      this.outcomes.logIn(assertion, exchange, { remember, isHandedToApp }),
    );
    const { key: id, name, email, user } = grant.account;
    const body: LoginBody = {
      user: { id, name, email },
      // A token in an HttpOnly cookie is kept from the page's scripts.
      token: this.settings.cookie ? undefined : token,
      expires_at: expiresAt.toISOString(),
    };
    return loginResponse ? loginResponse(body, { user, token, request }) : body;
  }
}
