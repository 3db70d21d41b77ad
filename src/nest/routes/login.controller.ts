import { Inject, Injectable } from '@nestjs/common';
import { AuthenticationService, type Login } from '../../core/ceremonies/authentication.service.js';
import type { LoginBody } from '../../core/options/passkey-options.js';
import type { RelyingParty } from '../../core/options/relying-party-options.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import {
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../../core/options/static-module-options.js';
import { RateLimitService } from '../../core/rate-limit/rate-limit.service.js';
import type { HttpExchange, PasskeyRequest } from '../../core/request/http-exchange.js';
import { Route, type RouteRequest } from '../routing/route.decorator.js';
import { object, TEXT, TIME } from '../routing/schema.js';
import { ASSERTION_ERRORS, USER } from './ceremony-schemas.js';
import { AssertionDto, readAssertion } from './credential.dto.js';

/** A feature provides this to let `/login` take something in place of a passkey. */
export abstract class LoginFallback {
  /** Whether the request has that, and no passkey. */
  abstract handles(request: PasskeyRequest): boolean;
  /** Returns the body of the answer. */
  abstract logIn(exchange: HttpExchange, relyingParty: RelyingParty): Promise<unknown>;
}

/** The route that finishes a login. It has a class of its own, so that `login: false` can leave it out. */
@Injectable()
export class LoginController {
  constructor(
    private readonly authentication: AuthenticationService,
    private readonly rateLimits: RateLimitService,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly fallback?: LoginFallback,
  ) {}

  @Route('POST /login', {
    summary: 'Sign in; in cookie mode the token is set as a cookie',
    limit: 'sign-in',
    unreadBody: AssertionDto,
    answer: object({ user: USER, 'token?': TEXT, expires_at: TIME }),
    errors: [...ASSERTION_ERRORS, 'unauthenticated'],
  })
  async login({ exchange, request, relyingParty }: RouteRequest): Promise<unknown> {
    if (this.fallback?.handles(request)) return this.fallback.logIn(exchange, relyingParty);
    const { assertion, rawId, remember } = readAssertion(request);
    const appReceivesResult = appReceivesLogins(this.staticOptions, this.settings);
    const login = await this.rateLimits.limitFailedAttempts(exchange, rawId, () =>
      this.authentication.logIn(assertion, exchange, { remember, appReceivesResult }),
    );
    return loginBody(login, exchange, this.settings);
  }
}

/**
 * With `loginResponse` or `sessions`, the app may issue its own JWT for a login. That JWT must not later make a new PIN
 * trusted. `PinTrustChecker` explains why.
 */
export function appReceivesLogins(
  { sessions }: StaticModuleOptions,
  { loginResponse }: Settings,
): boolean {
  return !!loginResponse || !!sessions;
}

/** The body with which `/login` responds, and `/register` too if it signs the user in. */
export function loginBody(
  { result, token, session }: Login,
  { request, response }: HttpExchange,
  { cookie, loginResponse }: Settings,
): unknown {
  const { originalId: id, name, email, user } = result.account;
  const body: LoginBody = {
    user: { id, name, email },
    // In cookie mode the token stays out of the body, so that the page's scripts never see it.
    token: cookie ? undefined : token,
    expires_at: new Date(session.expiresAt).toISOString(),
  };
  return loginResponse ? loginResponse(body, { user, token, session, request, response }) : body;
}
