import { Injectable } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { RealmService } from '../realms/realm.service.js';
import { RelyingPartyService } from '../relying-party/relying-party.service.js';
import type { HttpExchange, PasskeyRequest } from '../request/http-exchange.js';
import type { AuthenticationResult } from '../sessions/authentication-result.js';
import { CookieService } from '../sessions/cookie.service.js';
import type { PasskeySession } from '../options/passkey-session.js';
import { TokenService } from '../sessions/token.service.js';
import type { Passkey } from '../../storage/passkey.js';
import type { Account } from '../users/account.js';
import { AuthenticationFinisher } from './authentication-finisher.js';
import { ceremonyEventFields, type AuthenticationContext } from './ceremony-context.js';
import { CeremonyObserver } from './ceremony-observer.js';

interface LoginChoices extends Pick<AuthenticationContext, 'appReceivesResult'> {
  remember: boolean;
}

export interface Login {
  result: AuthenticationResult;
  /** There is none if the app keeps the session by other means. */
  token?: string;
  session: PasskeySession;
}

/**
 * Finishes a login or a verification, for the module's routes and for `PasskeyCeremonies`. Each method calls
 * `AuthenticationFinisher` to verify the assertion, issues a token or a proof if one is wanted, and sends the
 * event.
 */
@Injectable()
export class AuthenticationService {
  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly finisher: AuthenticationFinisher,
    private readonly cookies: CookieService,
    private readonly tokens: TokenService,
    private readonly realms: RealmService,
    private readonly events: EventBus,
    private readonly observer: CeremonyObserver,
  ) {}

  /** Signs the user in with a token, as `POST /login` does. */
  logIn(assertion: unknown, exchange: HttpExchange, choices: LoginChoices): Promise<Login> {
    return this.issueTokenAfter(
      (context) => this.finish(assertion, context),
      assertion,
      exchange,
      choices,
    );
  }

  /** Signs in a user who has just registered this passkey with a token that allows it. */
  logInWithNewPasskey(
    passkey: Passkey,
    account: Account,
    exchange: HttpExchange,
    choices: LoginChoices,
  ): Promise<Login> {
    return this.issueTokenAfter(
      (context) => this.finisher.finishWithNewPasskey(passkey, account, context),
      undefined,
      exchange,
      choices,
    );
  }

  /** Only tells who has signed in. The app starts a session of its own. */
  async logInWithoutToken(
    assertion: unknown,
    request: PasskeyRequest | undefined,
  ): Promise<AuthenticationResult> {
    const relyingParty = await this.checkSite(request);
    const context = { purpose: 'login', relyingParty, request, appReceivesResult: true } as const;
    const result = await this.observer.observe('login', assertion, context, () =>
      this.finish(assertion, context),
    );
    this.emitSuccess(result, context);
    return result;
  }

  /**
   * Returns a proof, as `POST /verify` does. The proof shows that a passkey was used, but signs nobody in.
   */
  async verify(
    assertion: unknown,
    exchange: HttpExchange,
    {
      remember,
      ...caller
    }: { remember: boolean } & Pick<
      AuthenticationContext,
      'userIdFromAppLogin' | 'appReceivesResult'
    >,
  ): Promise<{ result: AuthenticationResult; proof: string }> {
    const { request } = exchange;
    const relyingParty = await this.checkSite(request);
    const context = { purpose: 'verification', relyingParty, request, ...caller } as const;
    return this.observer.observe('verification', assertion, context, async () => {
      const result = await this.finish(assertion, context);
      const proof = await this.tokens.issueProof(result, exchange, relyingParty);
      if (remember) await this.tokens.trustDevice(result, exchange, relyingParty);
      this.emitSuccess(result, context);
      return { result, proof };
    });
  }

  /**
   * A client that gets `unknown_credential` tells the password manager to delete the passkey. If realms share an
   * RP ID, that passkey may be a valid one of another realm, so the client gets another code.
   */
  private finish(
    assertion: unknown,
    context: AuthenticationContext,
  ): Promise<AuthenticationResult> {
    return this.finisher.finish(assertion, context).catch((error: unknown) => {
      const isUnknown = error instanceof PasskeyError && error.code === 'unknown_credential';
      if (!isUnknown || !this.realms.mayShareRpId()) throw error;
      throw new PasskeyError('credential_not_allowed', 'This passkey cannot sign in here.');
    });
  }

  /** `assertion` is there only for the debug log. A login with a new passkey has none. */
  private async issueTokenAfter(
    authenticate: (context: AuthenticationContext) => Promise<AuthenticationResult>,
    assertion: unknown,
    exchange: HttpExchange,
    { remember, appReceivesResult }: LoginChoices,
  ): Promise<Login> {
    const { request } = exchange;
    const relyingParty = await this.checkSite(request);
    const context = { purpose: 'login', relyingParty, request, appReceivesResult } as const;
    return this.observer.observe('login', assertion, context, async () => {
      const result = await authenticate(context);
      const { token, session } = await this.tokens.issueToken(
        result,
        exchange,
        relyingParty,
        remember,
      );
      this.emitSuccess(result, context);
      return { result, token, session };
    });
  }

  /**
   * Returns the request's relying party. In cookie mode, it also refuses a request that another site has
   * forged.
   */
  private async checkSite(request: PasskeyRequest | undefined): Promise<RelyingParty> {
    const relyingParty = await this.relyingParties.forRequest(request);
    if (request) this.cookies.assertFromOwnSite(request, relyingParty);
    return relyingParty;
  }

  private emitSuccess(
    { passkey, userVerified }: AuthenticationResult,
    context: AuthenticationContext,
  ): void {
    if (!this.events.hasListeners) return;
    const name = context.purpose === 'login' ? 'passkey.logged_in' : 'passkey.verified';
    this.events.emit(name, {
      ...ceremonyEventFields(context),
      ...passkeyEventFields(passkey),
      userVerified,
    });
  }
}
