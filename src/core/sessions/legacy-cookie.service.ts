import { Injectable } from '@nestjs/common';
import type { RelyingParty } from '../options/relying-party-options.js';
import type { HttpExchange, PasskeyRequest } from '../request/http-exchange.js';
import { FACTS } from '../../storage/nonce-facts.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import type { AuthenticationResult } from './authentication-result.js';
import { CookieService } from './cookie.service.js';
import { TokenValidator } from './token-validator.js';

/**
 * Keeps the cookies of version 0.1.0 working on an https site that also lists `http://localhost`. On every
 * other site, this class does nothing.
 *
 * On such a site, 0.1.0 set its cookies without the `__Host-` prefix. A subdomain can set a cookie without
 * that prefix too, and so sign a visitor in to an attacker's account. So each new session is marked, and only
 * an unmarked session is accepted from a cookie without the prefix.
 */
@Injectable()
export class LegacyCookieService {
  constructor(
    private readonly storage: PasskeyStorage,
    private readonly cookies: CookieService,
    private readonly validator: TokenValidator,
  ) {}

  async markAsNew(
    login: AuthenticationResult,
    expiresAt: number,
    relyingParty: RelyingParty,
  ): Promise<void> {
    if (this.cookies.acceptsUnprefixed(relyingParty))
      await this.storage.nonces.spend(markOf(login), expiresAt);
  }

  /** Returns the token in a cookie from 0.1.0, if that is valid and none of `currentTokens` is. */
  async tokenToUseInstead(
    currentTokens: string[],
    exchange: HttpExchange,
    relyingParty: RelyingParty,
  ): Promise<string | undefined> {
    const legacyTokens = this.cookies.readUnprefixed('token', exchange.request, relyingParty);
    if (legacyTokens.length === 0) return undefined;
    const validate = (token: string) => this.validator.validateToken(token, exchange, relyingParty);
    for (const token of currentTokens)
      if ((await validate(token)).status === 'live') return undefined;
    for (const token of legacyTokens) {
      const verdict = await validate(token);
      if (verdict.status === 'live' && !(await this.storage.nonces.isSpent(markOf(verdict.token))))
        return token;
    }
    return undefined;
  }

  /** A proof needs no mark. It signs nobody in, so a subdomain gains nothing by setting one. */
  readProofs(request: PasskeyRequest, relyingParty: RelyingParty): string[] {
    return this.cookies.readUnprefixed('proof', request, relyingParty);
  }
}

/** The passkey and the time identify a login, whether its session is in the database or in a JWT. */
function markOf({ passkey, verifiedAt }: AuthenticationResult): string {
  return FACTS.loginHasPrefixedCookie(passkey.id, verifiedAt);
}
