import { Inject, Injectable } from '@nestjs/common';
import type { Login } from '../ceremonies/authentication.service.js';
import type { LoginBody } from '../options/passkey-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import type { HttpExchange } from '../request/http-exchange.js';

/** Makes the body with which `/login` responds, and `/register` too if it signs the user in. */
@Injectable()
export class LoginResponder {
  /**
   * With `loginResponse` or `sessions`, the app may issue its own JWT for a login. That JWT must not later
   * make a new PIN trusted. `PinTrustChecker` explains why.
   */
  readonly appReceivesResult: boolean;

  constructor(
    @Inject(STATIC_OPTIONS) staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.appReceivesResult = !!settings.loginResponse || !!staticOptions.sessions;
  }

  bodyFor({ result, token, session }: Login, { request, response }: HttpExchange): unknown {
    const { cookie, loginResponse } = this.settings;
    const { originalId: id, name, email, user } = result.account;
    const body: LoginBody = {
      user: { id, name, email },
      // In cookie mode the token stays out of the body, so that the page's scripts never see it.
      token: cookie ? undefined : token,
      expires_at: new Date(session.expiresAt).toISOString(),
    };
    return loginResponse ? loginResponse(body, { user, token, session, request, response }) : body;
  }
}
