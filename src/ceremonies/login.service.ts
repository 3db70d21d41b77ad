import { Injectable } from '@nestjs/common';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import { RelyingPartyService } from '../relying-party/relying-party.service.js';
import type { HttpExchange, PasskeyRequest } from '../request/http-exchange.js';
import type { AuthenticationResult } from '../sessions/authentication-result.js';
import { CookieService } from '../sessions/cookie.service.js';
import { TokenService } from '../sessions/token.service.js';
import { AuthenticationCeremony, type AuthenticationContext } from './authentication.ceremony.js';
import { ceremonyEventFields } from './ceremony-context.js';

/** What an assertion can earn: a token, a proof, or only the knowledge of who signed it. */
@Injectable()
export class LoginService {
  constructor(
    private readonly relyingParties: RelyingPartyService,
    private readonly authentication: AuthenticationCeremony,
    private readonly cookies: CookieService,
    private readonly grants: TokenService,
    private readonly events: EventBus,
  ) {}

  async identify(
    assertion: unknown,
    request: PasskeyRequest | undefined,
  ): Promise<AuthenticationResult> {
    const context = { ...(await this.callFor('login', request)), appReceivesResult: true };
    const grant = await this.authentication.finish(assertion, context);
    this.announce(grant, context);
    return grant;
  }

  async logIn(
    assertion: unknown,
    exchange: HttpExchange,
    { remember, appReceivesResult }: { remember: boolean; appReceivesResult: boolean },
  ) {
    const context = { ...(await this.callFor('login', exchange.request)), appReceivesResult };
    const grant = await this.authentication.finish(assertion, context);
    const session = await this.grants.issueToken(grant, exchange, context.relyingParty, remember);
    this.announce(grant, context);
    return { grant, ...session };
  }

  async verify(
    assertion: unknown,
    exchange: HttpExchange,
    caller: Pick<AuthenticationContext, 'userIdFromAppLogin' | 'appReceivesResult'>,
  ) {
    const context = { ...(await this.callFor('verification', exchange.request)), ...caller };
    const grant = await this.authentication.finish(assertion, context);
    const proof = await this.grants.issueProof(grant, exchange, context.relyingParty);
    this.announce(grant, context);
    return { grant, proof };
  }

  private async callFor(
    purpose: AuthenticationContext['purpose'],
    request: PasskeyRequest | undefined,
  ): Promise<Pick<AuthenticationContext, 'purpose' | 'relyingParty' | 'request'>> {
    const relyingParty = await this.relyingParties.forRequest(request);
    if (request) this.cookies.assertFromOwnSite(request, relyingParty);
    return { purpose, relyingParty, request };
  }

  private announce(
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
