import { HttpCode, Inject, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import { AuthenticationService } from '../../ceremonies/authentication.service.js';
import { exchangeOf } from '../../guard/execution-context.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { RateLimitService } from '../../rate-limit/rate-limit.service.js';
import { RelyingPartyService } from '../../relying-party/relying-party.service.js';
import { TokenService } from '../../sessions/token.service.js';
import { UserService } from '../../users/user.service.js';
import { readAssertion } from '../dto/credential.dto.js';
import { isPasswordLogin } from '../dto/password.dto.js';
import { LoginResponder } from '../login-responder.js';
import { Documented } from '../openapi/documented.decorator.js';
import { OPERATIONS } from '../openapi/operations.js';
import { PasswordLogin } from '../password-login.js';

/**
 * The route that finishes a login. It has a class of its own, so that `login: false` can leave it out.
 *
 * `mountController` makes this class a Nest controller, and passes each handler its execution context.
 */
@Injectable()
export class LoginController {
  private readonly passwordLogin?: PasswordLogin;

  constructor(
    private readonly authentication: AuthenticationService,
    private readonly rateLimits: RateLimitService,
    private readonly responder: LoginResponder,
    users: UserService,
    relyingParties: RelyingPartyService,
    tokens: TokenService,
    @Inject(SETTINGS) settings: Settings,
  ) {
    const fallback = settings.passwordFallback;
    this.passwordLogin =
      fallback && new PasswordLogin(fallback, users, rateLimits, relyingParties, tokens, settings);
  }

  @Post('login')
  @HttpCode(200)
  @Documented(OPERATIONS.login)
  async login(context: ExecutionContext): Promise<unknown> {
    const exchange = exchangeOf(context);
    const { request } = exchange;
    await this.rateLimits.countSignIn(exchange);
    if (this.passwordLogin && isPasswordLogin(request)) return this.passwordLogin.logIn(exchange);
    const { assertion, rawId, remember } = readAssertion(request);
    const { appReceivesResult } = this.responder;
    const login = await this.rateLimits.limitFailedAttempts(exchange, rawId, () =>
      this.authentication.logIn(assertion, exchange, { remember, appReceivesResult }),
    );
    return this.responder.bodyFor(login, exchange);
  }
}
