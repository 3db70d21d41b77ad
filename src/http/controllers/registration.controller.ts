import { HttpCode, Inject, Injectable, Post, type ExecutionContext } from '@nestjs/common';
import type { Registered } from '../../account/registrant.js';
import { RegistrationService } from '../../account/registration.service.js';
import { AuthenticationService } from '../../ceremonies/authentication.service.js';
import { PasskeyError } from '../../errors/passkey.error.js';
import { exchangeOf } from '../../guard/execution-context.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { RateLimitService } from '../../rate-limit/rate-limit.service.js';
import {
  assertAppUrlMatches,
  RelyingPartyService,
} from '../../relying-party/relying-party.service.js';
import type { HttpExchange } from '../../request/http-exchange.js';
import { isRecord } from '../../request/json-values.js';
import { RegisterDto } from '../dto/credential.dto.js';
import { toPasskeyView } from '../dto/passkey.view.js';
import { readBody } from '../dto/read-body.js';
import { RegisterOptionsDto } from '../dto/requests.dto.js';
import { registrantOf, RegistrationGuard } from '../guards/registration.guard.js';
import { LoginResponder } from '../login-responder.js';
import { AuthenticateWith } from '../mount-controller.js';
import { Documented } from '../openapi/documented.decorator.js';
import { OPERATIONS } from '../openapi/operations.js';
import { shapeResponse } from '../shape-response.js';

/**
 * The two routes that add a passkey.
 *
 * `mountController` makes this class a Nest controller, and passes each handler its execution context.
 */
@Injectable()
export class RegistrationController {
  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly registration: RegistrationService,
    private readonly authentication: AuthenticationService,
    private readonly responder: LoginResponder,
    private readonly rateLimits: RateLimitService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Post('register/options')
  @HttpCode(200)
  @AuthenticateWith(RegistrationGuard)
  @Documented(OPERATIONS.registerOptions)
  async registerOptions(context: ExecutionContext) {
    const { request } = exchangeOf(context);
    const relyingParty = await this.relyingParties.forRequest(request);
    const body = readBody(new RegisterOptionsDto(), request);
    if (body.app_url) assertAppUrlMatches(relyingParty, body.app_url);
    return this.registration.issueOptions(registrantOf(context), {
      relyingParty,
      request,
      rpName: body.app_name?.trim(),
      conditional: body.mediation === 'conditional',
    });
  }

  @Post('register')
  @HttpCode(200)
  @AuthenticateWith(RegistrationGuard)
  @Documented(OPERATIONS.register)
  async register(context: ExecutionContext): Promise<object | undefined> {
    const exchange = exchangeOf(context);
    const { request } = exchange;
    await this.rateLimits.countRequest(exchange, 'register');
    const relyingParty = await this.relyingParties.forRequest(request);
    const { label, login, remember = false } = readBody(new RegisterDto(), request);
    const registered = await this.registration.finish(request.body, registrantOf(context), {
      relyingParty,
      request,
      label,
      willLogIn: login,
    });
    const answer = login ? await this.logIn(registered, exchange, remember) : {};
    // The copy keeps the class of what `loginResponse` returned, so the app's serializer still hides fields.
    const copy = Object.create(Object.getPrototypeOf(answer) as object | null) as object;
    const body = Object.assign(copy, answer, { passkey: toPasskeyView(registered.passkey) });
    const { user } = registered.account;
    return shapeResponse(this.settings, 'registerResponse', body, { ...exchange, user });
  }

  private async logIn(
    { passkey, account }: Registered,
    exchange: HttpExchange,
    remember: boolean,
  ): Promise<object> {
    // The app may issue its own JWT in `registerResponse`, just as it may in `loginResponse`.
    const appReceivesResult = this.responder.appReceivesResult || !!this.settings.registerResponse;
    try {
      const login = await this.authentication.logInWithNewPasskey(passkey, account, exchange, {
        remember,
        appReceivesResult,
      });
      const body = await this.responder.bodyFor(login, exchange);
      // A `toJSON` method would leave out the passkey that is added to the body, so it is called now.
      const json: unknown =
        isRecord(body) && typeof body.toJSON === 'function'
          ? (body as { toJSON(): unknown }).toJSON()
          : body;
      return isRecord(json) ? json : { login: json };
    } catch (error) {
      if (!(error instanceof PasskeyError)) throw error;
      // The passkey stays stored, so the refusal must say that it is only the login that failed.
      throw new PasskeyError(error.code, error.message, {
        fields: { passkey: toPasskeyView(passkey) },
      });
    }
  }
}
