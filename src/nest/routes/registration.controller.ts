import { Inject, Injectable, type ExecutionContext } from '@nestjs/common';
import { IsIn, IsOptional } from 'class-validator';
import {
  RegistrantService,
  type Registered,
  type Registrant,
} from '../../core/account/registrant.service.js';
import { AuthenticationService } from '../../core/ceremonies/authentication.service.js';
import { PasskeyError, validationFailed } from '../../core/errors/passkey.error.js';
import { AccessChecker } from '../guard/access-checker.js';
import { exchangeOf } from '../guard/execution-context.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import {
  STATIC_OPTIONS,
  type StaticModuleOptions,
} from '../../core/options/static-module-options.js';
import { isEnrollmentToken } from '../../core/passkeys/enrollment-token.service.js';
import {
  assertAppUrlMatches,
  RelyingPartyService,
} from '../../core/relying-party/relying-party.service.js';
import {
  addToListHeader,
  bearerTokenOf,
  type HttpExchange,
  type PasskeyRequest,
} from '../../core/request/http-exchange.js';
import { isRecord } from '../../core/request/json-values.js';
import { RegisterDto } from './credential.dto.js';
import { PASSKEY, shapeResponse, toPasskeyView } from './passkey.view.js';
import { IsShortText, Unchecked } from '../routing/read-body.js';
import {
  CEREMONY_ERRORS,
  CHOICES,
  DESCRIPTORS,
  REQUIREMENT,
  SIGN_UP_FIELDS,
  USER,
} from './ceremony-schemas.js';
import { Caller, SteppedUp } from '../routing/callers.js';
import { Route, type RouteRequest } from '../routing/route.decorator.js';
import { BYTES, choice, FLAG, INTEGER, listOf, object, TEXT, TIME } from '../routing/schema.js';
import { appReceivesLogins, loginBody } from './login.controller.js';

class RegisterOptionsDto {
  @IsOptional() @IsShortText() app_name?: string;
  @IsOptional() @IsShortText() app_url?: string;
  @IsOptional() @IsIn(['conditional']) mediation?: 'conditional';
  @Unchecked(TEXT) enrollment_token?: unknown;
  @Unchecked(SIGN_UP_FIELDS) fields?: unknown;
}

const TOKEN_KIND = 'X-Passkey-Token-Kind';

/** The holder of a token for adding a passkey, or else a signed-in user who meets `stepUpToManage`. */
@Injectable()
class MayRegister extends Caller {
  static readonly errors = SteppedUp.errors;

  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly accessChecker: AccessChecker,
    private readonly registrants: RegistrantService,
  ) {
    super();
  }

  async identify(context: ExecutionContext): Promise<{ registrant: Registrant }> {
    const { request, response } = exchangeOf(context);
    const token = [bearerTokenOf(request), tokenInBodyOf(request)].find(isEnrollmentToken);
    if (!token) {
      const user = await this.authenticator.authenticateOnModuleRoute(context);
      await this.accessChecker.requireStepUp(user);
      return { registrant: this.registrants.forSignedInUser(user) };
    }

    // A client takes this header as the sign that its token was read, so a refusal has it too.
    response.header(TOKEN_KIND, 'unknown');
    addToListHeader(response, 'Access-Control-Expose-Headers', TOKEN_KIND);
    const relyingParty = await this.relyingParties.forRequest(request);
    const registrant = await this.registrants.forToken(token, relyingParty.id);
    response.header(TOKEN_KIND, registrant.kind);
    return { registrant };
  }
}

/** Behind a proxy with Basic authentication, the header `Authorization` is taken. */
function tokenInBodyOf({ body }: PasskeyRequest): string | undefined {
  const token = isRecord(body) ? body.enrollment_token : undefined;
  return typeof token === 'string' ? token.trim() : undefined;
}

type RegistrantRequest<Body> = RouteRequest<Body> & { registrant: Registrant };

/** The two routes that add a passkey. */
@Injectable()
export class RegistrationController {
  constructor(
    private readonly authentication: AuthenticationService,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Route('POST /register/options', {
    summary: 'Start adding a passkey; also takes an enrollment token',
    caller: MayRegister,
    body: RegisterOptionsDto,
    answer: object({
      challenge: BYTES,
      rp: object({ id: TEXT, name: TEXT }),
      user: object({ id: BYTES, name: TEXT, displayName: TEXT }),
      pubKeyCredParams: listOf(object({ type: choice('public-key'), alg: INTEGER })),
      timeout: INTEGER,
      attestation: choice('none', 'indirect', 'direct', 'enterprise'),
      excludeCredentials: DESCRIPTORS,
      authenticatorSelection: object({
        residentKey: REQUIREMENT,
        requireResidentKey: FLAG,
        userVerification: REQUIREMENT,
        'authenticatorAttachment?': TEXT,
      }),
      ...CHOICES,
    }),
    errors: ['too_many_passkeys', 'account_exists'],
  })
  registerOptions({
    registrant,
    request,
    relyingParty,
    body,
  }: RegistrantRequest<RegisterOptionsDto>) {
    if (body.app_url) assertAppUrlMatches(relyingParty, body.app_url);
    return registrant.issueOptions({
      relyingParty,
      request,
      rpName: body.app_name?.trim(),
      conditional: body.mediation === 'conditional',
    });
  }

  @Route('POST /register', {
    summary: 'Finish adding a passkey; also takes an enrollment token',
    caller: MayRegister,
    limit: 'register',
    body: RegisterDto,
    answer: object({ passkey: PASSKEY, 'user?': USER, 'token?': TEXT, 'expires_at?': TIME }),
    errors: [
      ...CEREMONY_ERRORS,
      'unsupported_algorithm',
      'attestation_rejected',
      'credential_exists',
      'too_many_passkeys',
      'account_exists',
    ],
    isRegistration: true,
  })
  async register({
    registrant,
    exchange,
    request,
    relyingParty,
    body: { label, login, remember = false },
  }: RegistrantRequest<RegisterDto>): Promise<object | undefined> {
    if (login) this.assertMayLogIn(registrant);
    const registered = await registrant.finish(request.body, {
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

  private assertMayLogIn({ mayLogIn }: Registrant): void {
    if (!this.staticOptions.login)
      throw validationFailed({ login: ['login is switched off in this app'] });
    if (!mayLogIn)
      throw validationFailed({
        login: [
          'login needs a sign-up token, a recovery token, or an enrollment token that allows it',
        ],
      });
  }

  private async logIn(
    { passkey, account }: Registered,
    exchange: HttpExchange,
    remember: boolean,
  ): Promise<object> {
    // The app may issue its own JWT in `registerResponse`, just as it may in `loginResponse`.
    const appReceivesResult =
      appReceivesLogins(this.staticOptions, this.settings) || !!this.settings.registerResponse;
    try {
      const login = await this.authentication.logInWithNewPasskey(passkey, account, exchange, {
        remember,
        appReceivesResult,
      });
      const body: unknown = await loginBody(login, exchange, this.settings);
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
