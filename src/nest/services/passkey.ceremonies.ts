import { Inject, Injectable, NotFoundException } from '@nestjs/common';
import {
  resolveAuthenticationChoices,
  resolveRegistrationChoices,
  type AuthenticationChoices,
  type RegistrationChoices,
} from '../../core/options/ceremony-options.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import { EnrollmentTokenService } from '../../core/passkeys/enrollment-token.service.js';
import { COUNTED_PASSKEYS, type PasskeyFilter } from '../../core/passkeys/passkey.repository.js';
import { RateLimitService } from '../../core/rate-limit/rate-limit.service.js';
import { RelyingPartyService } from '../../core/relying-party/relying-party.service.js';
import type { HttpExchange, PasskeyRequest } from '../../core/request/http-exchange.js';
import { isRecord } from '../../core/request/json-values.js';
import type { AuthenticationResult } from '../../core/sessions/authentication-result.js';
import { CarriedSessionService } from '../../core/sessions/carried-session.service.js';
import { CookieService } from '../../core/sessions/cookie.service.js';
import type { PasskeySession } from '../../core/options/passkey-session.js';
import { RequestTokenReader } from '../../core/sessions/request-token-reader.js';
import { TokenService } from '../../core/sessions/token.service.js';
import { hideInternals, type Passkey } from '../../storage/passkey.js';
import type { Account, UserOrId } from '../../core/users/account.js';
import { UserService } from '../../core/users/user.service.js';
import type { CreationOptions, RequestOptions } from '../../core/webauthn/options.types.js';
import { AuthenticationOptionsIssuer } from '../../core/ceremonies/authentication-options-issuer.js';
import { AuthenticationService } from '../../core/ceremonies/authentication.service.js';
import { RegistrationFinisher } from '../../core/ceremonies/registration-finisher.js';
import { RegistrationOptionsIssuer } from '../../core/ceremonies/registration-options-issuer.js';

interface InRequest {
  /**
   * The request that you are handling. It is required with a `relyingParty` resolver. Policies and events get
   * it too.
   */
  request?: PasskeyRequest;
}

export interface StartRegistrationOptions extends InRequest, RegistrationChoices {
  /** The site's name for the browser to show, in place of the relying party's `name`. */
  rpName?: string;
  /** Lets a password manager add the passkey without a prompt, right after a password login. */
  conditional?: boolean;
}

export interface FinishRegistrationOptions extends InRequest {
  /**
   * The name that the user sees in their list of passkeys.
   * @default the name of the passkey's provider, or "Passkey"
   */
  label?: string | null;
  /** Data of your own to store with the passkey, up to 8 KB as JSON. */
  metadata?: Record<string, unknown>;
}

/** Give at most one of `email`, `credentialId` and `user`. With none of them, any user may sign in. */
export interface StartAuthenticationOptions extends InRequest, AuthenticationChoices {
  /**
   * What the user typed. An email without passkeys gets made-up ones, so the result does not reveal accounts.
   */
  email?: string | null;
  /** Only this passkey may answer. */
  credentialId?: string | null;
  /**
   * A user whom you have already identified. The options list their real passkeys, and never made-up ones.
   */
  user?: UserOrId;
}

/** Who has signed in, and with which passkey. */
export interface PasskeyAuthentication<User = object> {
  user: User;
  passkey: Passkey;
  /** Whether the authenticator checked a PIN or biometrics, and the module trusts that check. */
  userVerified: boolean;
}

/**
 * Runs registrations and authentications (WebAuthn's "ceremonies") from controllers of your own. Each has a
 * start method, which returns the options for the browser, and a finish method, which verifies the browser's
 * response.
 *
 * These methods apply no rate limit, unless you call them inside `protect`. They do not check who may add a
 * passkey, so your routes must do that.
 *
 * @example
 * ```ts
 * const options = await ceremonies.startAuthentication({ email });
 * // The browser signs the options, and posts its response.
 * const { user } = await ceremonies.finishAuthentication(body);
 * ```
 */
@Injectable()
export class PasskeyCeremonies<User extends object = object> {
  /** @internal */
  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly users: UserService,
    private readonly enrollments: EnrollmentTokenService,
    private readonly registrationOptions: RegistrationOptionsIssuer,
    private readonly registration: RegistrationFinisher,
    private readonly authenticationOptions: AuthenticationOptionsIssuer,
    private readonly authentication: AuthenticationService,
    private readonly tokens: TokenService,
    private readonly tokenReader: RequestTokenReader,
    private readonly carriedSessions: CarriedSessionService,
    private readonly cookies: CookieService,
    private readonly rateLimits: RateLimitService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /**
   * Runs the work of your own route with the protections of `POST /login`. It answers 404 if the module is
   * disabled, forbids caching, refuses a request from another site in cookie mode, and applies the rate
   * limits. If the body is a passkey's response and `work` throws, that counts for `failedAttempts`.
   *
   * It does not check who the user is. Use `@RequirePasskey()` for that.
   *
   * @example
   * ```ts
   * const exchange = { request, response };
   * await ceremonies.protect(exchange, () => ceremonies.finishLogin(request.body, exchange));
   * ```
   */
  async protect<T>({ request, response }: HttpExchange, work: () => T | Promise<T>): Promise<T> {
    if (!this.settings.enabled) throw new NotFoundException();
    const exchange = { request, response };
    response.header('Cache-Control', 'no-store');
    this.cookies.assertFromOwnSite(request, await this.relyingParties.forRequest(request));
    await this.rateLimits.count('sign-in', exchange);
    const rawId = isRecord(request.body) ? request.body.rawId : undefined;
    if (typeof rawId !== 'string') return work();
    return this.rateLimits.limitFailedAttempts(exchange, rawId, async () => work());
  }

  /** Returns the options with which a browser creates a passkey for this user. */
  async startRegistration(
    user: UserOrId,
    options: StartRegistrationOptions = {},
  ): Promise<CreationOptions> {
    return this.issueRegistrationOptions(
      await this.users.get(user),
      options,
      COUNTED_PASSKEYS.signedIn,
    );
  }

  /** Verifies the browser's response to `startRegistration`, and stores the passkey. */
  async finishRegistration(
    user: UserOrId,
    credential: unknown,
    { request, label, metadata }: FinishRegistrationOptions = {},
  ): Promise<Passkey> {
    const relyingParty = await this.relyingParties.forRequest(request);
    const account = await this.users.get(user);
    const context = { relyingParty, request, label, metadata };
    return hideInternals(await this.registration.finish(credential, account, context));
  }

  /** Like `startRegistration`, for the user of a token from `PasskeyService.createEnrollment`. */
  async startEnrollment(
    token: string,
    options: StartRegistrationOptions = {},
  ): Promise<CreationOptions> {
    const relyingParty = await this.relyingParties.forRequest(options.request);
    const enrollment = await this.enrollments.openEnrollment(token, relyingParty.id);
    return this.issueRegistrationOptions(enrollment.account, options, COUNTED_PASSKEYS.enrollment);
  }

  /** Like `finishRegistration`, for the user of an enrollment token. It uses the token up. */
  async finishEnrollment(
    token: string,
    credential: unknown,
    { request, label, metadata }: FinishRegistrationOptions = {},
  ): Promise<Passkey> {
    const relyingParty = await this.relyingParties.forRequest(request);
    const enrollment = await this.enrollments.openEnrollment(token, relyingParty.id);
    const context = { relyingParty, request, label, metadata };
    return hideInternals(await this.registration.finishEnrollment(credential, enrollment, context));
  }

  /**
   * Returns the options that a browser signs with a passkey. Pass its response to `finishAuthentication`,
   * `finishLogin` or `finishVerification`.
   */
  async startAuthentication({
    request,
    email,
    credentialId,
    user,
    ...choices
  }: StartAuthenticationOptions = {}): Promise<RequestOptions> {
    const context = { relyingParty: await this.relyingParties.forRequest(request), request };
    const account = user === undefined ? undefined : await this.users.get(user);
    return this.authenticationOptions.forLogin(
      context,
      { email, credentialId, account },
      resolveAuthenticationChoices(this.settings, choices),
    );
  }

  /** Tells who has signed in, and issues no token. Use it if you start a session of your own. */
  async finishAuthentication(
    assertion: unknown,
    { request }: InRequest = {},
  ): Promise<PasskeyAuthentication<User>> {
    return this.toPublicResult(await this.authentication.logInWithoutToken(assertion, request));
  }

  /**
   * Does what `POST /login` does: it issues a token, and in cookie mode sets the cookie. With
   * `sessionFromLogin` it does neither, and you put `session` into your own login.
   */
  async finishLogin(
    assertion: unknown,
    { request, response, remember }: HttpExchange & { remember?: boolean },
  ): Promise<
    PasskeyAuthentication<User> & { token?: string; expiresAt: Date; session: PasskeySession }
  > {
    const { result, token, session } = await this.authentication.logIn(
      assertion,
      { request, response },
      { remember: remember === true, appReceivesResult: true },
    );
    return {
      ...this.toPublicResult(result),
      token,
      expiresAt: new Date(session.expiresAt),
      session,
    };
  }

  /**
   * Does what `POST /verify` does: it issues a proof. In cookie mode, `remember` makes this a trusted device.
   *
   * `signedInAs` is the user whom your own login, such as a password, has signed in. That login can vouch for
   * the PIN of a passkey that was added without one. It is ignored if the request also has a passkey session,
   * because the user may then be signed in by a passkey alone. With `sessionFromLogin` it counts only if your
   * guard has set `request.user`.
   */
  async finishVerification(
    assertion: unknown,
    {
      request,
      response,
      signedInAs,
      remember,
    }: HttpExchange & { signedInAs?: UserOrId; remember?: boolean },
  ): Promise<PasskeyAuthentication<User> & { proof: string }> {
    const exchange = { request, response };
    const userIdFromAppLogin = async () => {
      if (signedInAs === undefined) return undefined;
      const relyingParty = await this.relyingParties.forRequest(request);
      const mayBeFromPasskey =
        (await this.tokenReader.hasToken(exchange, relyingParty)) ||
        (await this.carriedSessions.mayBeIn(request));
      return mayBeFromPasskey ? undefined : this.users.idOf(signedInAs);
    };
    const { result, proof } = await this.authentication.verify(assertion, exchange, {
      remember: remember === true,
      userIdFromAppLogin,
      appReceivesResult: true,
    });
    return { ...this.toPublicResult(result), proof };
  }

  /**
   * Ends the request's token and proof, and clears their cookies. It also ends the trust in this device,
   * unless you set `keepDevice`. Returns false if the request had none of these.
   */
  async logout({
    request,
    response,
    keepDevice,
  }: HttpExchange & { keepDevice?: boolean }): Promise<boolean> {
    if (!this.settings.enabled) return false;
    return this.tokens.logout(
      { request, response },
      await this.relyingParties.forRequest(request),
      { keepDevice: keepDevice === true },
    );
  }

  private async issueRegistrationOptions(
    account: Account,
    { request, rpName, conditional, ...choices }: StartRegistrationOptions,
    isCounted: PasskeyFilter,
  ): Promise<CreationOptions> {
    const relyingParty = await this.relyingParties.forRequest(request);
    const context = { relyingParty, request, rpName, conditional };
    return this.registrationOptions.issue(
      account,
      context,
      isCounted,
      resolveRegistrationChoices(this.settings, choices),
    );
  }

  private toPublicResult({
    account,
    passkey,
    userVerified,
  }: AuthenticationResult): PasskeyAuthentication<User> {
    return { user: account.user as User, passkey: hideInternals(passkey), userVerified };
  }
}
