import { Inject, Injectable } from '@nestjs/common';
import {
  resolveAuthenticationChoices,
  resolveRegistrationChoices,
  type AuthenticationChoices,
  type RegistrationChoices,
} from '../options/ceremony-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { EnrollmentTokenService, type Enrollment } from '../passkeys/enrollment-token.service.js';
import { RelyingPartyService } from '../relying-party/relying-party.service.js';
import type { HttpExchange, PasskeyRequest } from '../request/http-exchange.js';
import type { AuthenticationResult } from '../sessions/authentication-result.js';
import { RequestTokenReader } from '../sessions/request-token-reader.js';
import { TokenService } from '../sessions/token.service.js';
import type { Passkey } from '../storage/passkey.js';
import type { Account, UserOrId } from '../users/account.js';
import { UserService } from '../users/user.service.js';
import type { CreationOptions, RequestOptions } from '../webauthn/options.types.js';
import { CreationOptionsIssuer } from './creation-options-issuer.js';
import { LoginService } from './login.service.js';
import { RegistrationCeremony } from './registration.ceremony.js';
import { RequestOptionsIssuer } from './request-options-issuer.js';

interface InRequest {
  /** Picks the relying party where there are several. Policies and events see it too. */
  request?: PasskeyRequest;
}

export interface StartRegistrationOptions extends InRequest, RegistrationChoices {
  /** Replaces the relying party's displayed name. */
  rpName?: string;
  /** For automatic creation after a password login: the answer may lack user presence. */
  conditional?: boolean;
}

export interface FinishRegistrationOptions extends InRequest {
  label?: string | null;
  metadata?: Record<string, unknown>;
}

/** Name at most one of `email`, `credentialId` and `user`. With none, any passkey may answer. */
export interface StartAuthenticationOptions extends InRequest, AuthenticationChoices {
  email?: string | null;
  credentialId?: string | null;
  /** A user who is already known. Their real passkeys are listed, with no decoys. */
  user?: UserOrId;
}

/** Who proved to hold which passkey. */
export interface PasskeyAuthentication<User = object> {
  user: User;
  passkey: Passkey;
  userVerified: boolean;
}

/**
 * The ceremonies, for the app's own controllers, as start and finish pairs. A start's choices are
 * sealed in its challenge, and its finish enforces them. Step-up and rate limits are the caller's.
 */
@Injectable()
export class PasskeyCeremonies<User extends object = object> {
  /** @internal */
  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly users: UserService,
    private readonly enrollments: EnrollmentTokenService,
    private readonly creationOptions: CreationOptionsIssuer,
    private readonly registration: RegistrationCeremony,
    private readonly requestOptions: RequestOptionsIssuer,
    private readonly logins: LoginService,
    private readonly grants: TokenService,
    private readonly tokenReader: RequestTokenReader,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async startRegistration(
    user: UserOrId,
    options: StartRegistrationOptions = {},
  ): Promise<CreationOptions> {
    return this.start(await this.users.get(user), options);
  }

  async finishRegistration(
    user: UserOrId,
    credential: unknown,
    { request, label, metadata }: FinishRegistrationOptions = {},
  ): Promise<Passkey> {
    const relyingParty = await this.relyingParties.forRequest(request);
    return this.registration.finish(credential, await this.users.get(user), {
      relyingParty,
      request,
      label,
      metadata,
    });
  }

  /** `startRegistration` for the user of an enrollment token. */
  async startEnrollment(
    token: string,
    options: StartRegistrationOptions = {},
  ): Promise<CreationOptions> {
    const relyingParty = await this.relyingParties.forRequest(options.request);
    const enrollment = await this.enrollments.open(token, relyingParty.id);
    return this.start(enrollment.account, options, enrollment);
  }

  /** `finishRegistration` for the user of an enrollment token, which it uses up. */
  async finishEnrollment(
    token: string,
    credential: unknown,
    { request, label, metadata }: FinishRegistrationOptions = {},
  ): Promise<Passkey> {
    const relyingParty = await this.relyingParties.forRequest(request);
    const enrollment = await this.enrollments.open(token, relyingParty.id);
    return this.registration.finish(credential, enrollment.account, {
      relyingParty,
      request,
      enrollment,
      label,
      metadata,
    });
  }

  /** Its answer goes to one of the three methods below. */
  async startAuthentication({
    request,
    email,
    credentialId,
    user,
    ...choices
  }: StartAuthenticationOptions = {}): Promise<RequestOptions> {
    const context = { relyingParty: await this.relyingParties.forRequest(request), request };
    const account = user === undefined ? undefined : await this.users.get(user);
    return this.requestOptions.forLogin(
      context,
      { email, credentialId, account },
      resolveAuthenticationChoices(this.settings, choices),
    );
  }

  /** Says who signed in, and issues nothing: the session is the app's to start. */
  async finishAuthentication(
    assertion: unknown,
    { request }: InRequest = {},
  ): Promise<PasskeyAuthentication<User>> {
    return this.describe(await this.logins.identify(assertion, request));
  }

  /** What `/login` does: it issues a token, and in cookie mode sets the cookie. */
  async finishLogin(
    assertion: unknown,
    { request, response, remember }: HttpExchange & { remember?: boolean },
  ): Promise<PasskeyAuthentication<User> & { token?: string; expiresAt: Date }> {
    const { grant, ...session } = await this.logins.logIn(
      assertion,
      { request, response },
      { remember: remember === true, appReceivesResult: true },
    );
    return { ...this.describe(grant), ...session };
  }

  /**
   * What `/verify` does: it issues a proof. `signedInAs` is whom the app's own login vouches for. It is ignored
   * if the request carries a passkey token, since the user may be signed in by that alone.
   */
  async finishVerification(
    assertion: unknown,
    { request, response, signedInAs }: HttpExchange & { signedInAs?: UserOrId },
  ): Promise<PasskeyAuthentication<User> & { proof: string }> {
    const userIdFromAppLogin = async () => {
      if (signedInAs === undefined) return undefined;
      const tokens = await this.tokenReader.tokensOf(
        { request, response },
        await this.relyingParties.forRequest(request),
      );
      return tokens.length > 0 ? undefined : this.users.idOf(signedInAs);
    };
    const { grant, proof } = await this.logins.verify(
      assertion,
      { request, response },
      { userIdFromAppLogin, appReceivesResult: true },
    );
    return { ...this.describe(grant), proof };
  }

  /** Ends the request's token and proof, and clears their cookies. False if it had neither. */
  async logout({ request, response }: HttpExchange): Promise<boolean> {
    if (!this.settings.enabled) return false;
    return this.grants.logout({ request, response }, await this.relyingParties.forRequest(request));
  }

  private async start(
    account: Account,
    { request, rpName, conditional, ...choices }: StartRegistrationOptions,
    enrollment?: Enrollment,
  ): Promise<CreationOptions> {
    const relyingParty = await this.relyingParties.forRequest(request);
    const context = { relyingParty, request, rpName, conditional, enrollment };
    return this.creationOptions.issue(
      account,
      context,
      resolveRegistrationChoices(this.settings, choices),
    );
  }

  private describe({
    account,
    passkey,
    userVerified,
  }: AuthenticationResult): PasskeyAuthentication<User> {
    return { user: account.user as User, passkey, userVerified };
  }
}
