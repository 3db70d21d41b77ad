import { Inject, Injectable } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import {
  bearerTokenOf,
  headerOf,
  type HttpExchange,
  type PasskeyRequest,
} from '../request/http-exchange.js';
import type { TokenOrProof } from './authentication-result.js';
import { CookieService } from './cookie.service.js';
import { LegacyCookieService } from './legacy-cookie.service.js';
import { TokenValidator } from './token-validator.js';

/** The app's `sessions` class is asked about each word of the `Authorization` header, so their number is limited. */
const MAX_WORDS = 32;

export interface RequestTokens {
  tokens: TokenOrProof[];
  /** Sessions of the app's `sessions` class that are in the `Authorization` header, and have expired. */
  expired: TokenOrProof[];
}

/** The refusal of a login of the app whose passkey session has ended. */
export class SessionEndedError extends PasskeyError {
  // Nest would use this class's name, but apps know their refusals as `PasskeyError`.
  override name = PasskeyError.name;

  constructor() {
    super('unauthenticated', 'This session has ended; sign in again.');
  }
}

/** Finds the valid tokens and proofs in a request's headers and cookies. */
@Injectable()
export class RequestTokenReader {
  constructor(
    private readonly validator: TokenValidator,
    private readonly cookies: CookieService,
    private readonly legacyCookies: LegacyCookieService,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
  ) {}

  /**
   * Returns the request's valid tokens. It refuses the request if its bearer token is a JWT of a passkey
   * session that has ended. Ignoring that JWT would not be enough, because the app's own guard would still
   * accept it.
   */
  async tokensOf(exchange: HttpExchange, relyingParty: RelyingParty): Promise<RequestTokens> {
    const found = await this.readTokens(exchange, relyingParty);
    if (found.hasBearerEnded) throw new SessionEndedError();
    return found;
  }

  /** Like `tokensOf`, but it reads no cookie, and needs no relying party. */
  async assertBearerHasNotEnded(exchange: HttpExchange): Promise<void> {
    for (const value of possibleTokensIn(exchange.request))
      if ((await this.validator.validateToken(value, exchange, undefined)).status === 'ended')
        throw new SessionEndedError();
  }

  /** Whether the request has a token, even an expired one that the app's own guard may still accept. */
  async hasToken(exchange: HttpExchange, relyingParty: RelyingParty): Promise<boolean> {
    const { tokens, expired } = await this.tokensOf(exchange, relyingParty);
    return tokens.length + expired.length > 0;
  }

  /**
   * Like `tokensOf`, but it leaves the refusal to the caller. A logout must work with a session that has
   * ended.
   */
  async readTokens(
    exchange: HttpExchange,
    relyingParty: RelyingParty,
  ): Promise<RequestTokens & { hasBearerEnded: boolean }> {
    const { request } = exchange;
    const fromHeader = this.staticOptions.sessions
      ? possibleTokensIn(request)
      : distinct(bearerTokenOf(request));
    const current = this.cookies.read('token', request, relyingParty);
    const legacy = await this.legacyCookies.tokenToUseInstead(current, exchange, relyingParty);
    const tokens: TokenOrProof[] = [];
    const expired: TokenOrProof[] = [];
    let hasBearerEnded = false;
    for (const value of distinct(...fromHeader, ...(legacy ? [legacy] : current))) {
      const verdict = await this.validator.validateToken(value, exchange, relyingParty);
      if (verdict.status === 'live') tokens.push(verdict.token);
      if (!fromHeader.includes(value)) continue;
      if (verdict.status === 'expired') expired.push(verdict.token);
      if (verdict.status === 'ended') hasBearerEnded = true;
    }
    // The app's class may have answered from a cookie of its own, whatever the token was. So for a request from
    // another site it is also asked without a token, and a session that it finds then is refused.
    if (tokens.length > 0 && !this.cookies.mayBeForged(request, relyingParty))
      return { tokens, expired, hasBearerEnded };
    const withoutToken = await this.sessionWithoutToken(exchange, relyingParty);
    return { tokens: [...tokens, ...withoutToken], expired, hasBearerEnded };
  }

  /** Returns the request's valid proofs, among them that of a trusted device. */
  async proofsOf({ request }: HttpExchange, relyingParty: RelyingParty): Promise<TokenOrProof[]> {
    const current = this.cookies.read('proof', request, relyingParty);
    const cookies =
      current.length > 0 ? current : this.legacyCookies.readProofs(request, relyingParty);
    const valuesByKind = [
      ['proof', distinct(headerOf(request, 'x-passkey-proof'), ...cookies)],
      ['device', this.cookies.read('device', request, relyingParty)],
    ] as const;
    const proofs: TokenOrProof[] = [];
    for (const [kind, values] of valuesByKind)
      for (const value of values) {
        const proof = await this.validator.validateOpaque(kind, value, relyingParty);
        if (proof) proofs.push(proof);
      }
    return proofs;
  }

  /** The app's `sessions` class may find a session by other means, such as the cookie of express-session. */
  private async sessionWithoutToken(
    exchange: HttpExchange,
    relyingParty: RelyingParty,
  ): Promise<TokenOrProof[]> {
    const verdict = await this.validator.validateToken(undefined, exchange, relyingParty);
    if (verdict.status !== 'live') return [];
    this.cookies.assertFromOwnSite(exchange.request, relyingParty);
    return [verdict.token];
  }
}

/**
 * Every text in the `Authorization` header that a guard of the app could take for the token. Guards differ:
 * passport-jwt ignores what follows the token, and others ignore the scheme, or just remove it. If we read less
 * than they do, the JWT of an ended session would pass as the app's own login.
 */
function possibleTokensIn(request: PasskeyRequest): string[] {
  const header = headerOf(request, 'authorization') ?? '';
  const readings = [
    header.replace(/^[a-z]+\s/i, ''),
    header.replace(/bearer\s?/i, ''),
    header.slice('Bearer '.length),
  ];
  const words = distinct(
    bearerTokenOf(request),
    ...readings.flatMap((reading) => reading.match(/[^\s,"]+/g) ?? []),
  );
  if (words.length <= MAX_WORDS) return words;
  throw new PasskeyError('unauthenticated', 'The Authorization header has too many parts.');
}

function distinct(...values: (string | undefined)[]): string[] {
  return [...new Set(values.filter((value) => value !== undefined))];
}
