import { Injectable } from '@nestjs/common';
import type { HttpExchange, PasskeyRequest } from '../request/http-exchange.js';
import { RelyingParties } from '../relying-party/relying-party.service.js';
import { about, EventBus } from '../events/passkey.events.js';
import { Cookies } from '../sessions/cookie.service.js';
import { Grants, type Grant } from '../sessions/token.service.js';
import { Authentication, type AuthenticationCall } from './authentication.ceremony.js';
import { whereFrom } from './ceremony-context.js';

/** What an assertion can earn: a token, a proof, or only the knowledge of who signed it. */
@Injectable()
export class Outcomes {
  constructor(
    private readonly parties: RelyingParties,
    private readonly authentication: Authentication,
    private readonly cookies: Cookies,
    private readonly grants: Grants,
    private readonly events: EventBus,
  ) {}

  async identify(assertion: unknown, request: PasskeyRequest | undefined): Promise<Grant> {
    const call = { ...(await this.callFor('login', request)), isHandedToApp: true };
    const grant = await this.authentication.finish(assertion, call);
    this.announce(grant, call);
    return grant;
  }

  async logIn(
    assertion: unknown,
    exchange: HttpExchange,
    { remember, isHandedToApp }: { remember: boolean; isHandedToApp: boolean },
  ) {
    const call = { ...(await this.callFor('login', exchange.request)), isHandedToApp };
    const grant = await this.authentication.finish(assertion, call);
    const session = await this.grants.issueToken(grant, exchange, call.party, remember);
    this.announce(grant, call);
    return { grant, ...session };
  }

  async prove(
    assertion: unknown,
    exchange: HttpExchange,
    caller: Pick<AuthenticationCall, 'vouchedFor' | 'isHandedToApp'>,
  ) {
    const call = { ...(await this.callFor('verification', exchange.request)), ...caller };
    const grant = await this.authentication.finish(assertion, call);
    const proof = await this.grants.issueProof(grant, exchange, call.party);
    this.announce(grant, call);
    return { grant, proof };
  }

  private async callFor(
    purpose: AuthenticationCall['purpose'],
    request: PasskeyRequest | undefined,
  ): Promise<Pick<AuthenticationCall, 'purpose' | 'party' | 'request'>> {
    const party = await this.parties.for(request);
    if (request) this.cookies.assertOwnSite(request, party);
    return { purpose, party, request };
  }

  private announce({ passkey, userVerified }: Grant, call: AuthenticationCall): void {
    if (!this.events.hasListeners) return;
    const name = call.purpose === 'login' ? 'passkey.logged_in' : 'passkey.verified';
    this.events.emit(name, { ...whereFrom(call), ...about(passkey), userVerified });
  }
}
