import { Inject, Injectable } from '@nestjs/common';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import type { HttpExchange } from '../request/http-exchange.js';
import type { AuthenticationResult, TokenOrProof } from './authentication-result.js';
import { CookieService } from './cookie.service.js';
import { LegacyCookieService } from './legacy-cookie.service.js';
import { OpaqueTokenRepository } from './opaque-token.repository.js';
import { PasskeySessions, type PasskeySession } from './passkey-sessions.js';
import { RequestTokenReader } from './request-token-reader.js';

/**
 * A confirmation is for a request that is about to be sent, so it stays short even if `proofTtlMs` is long.
 */
const MAX_CONFIRMATION_TTL_MS = 300_000;

/** Issues tokens and proofs, and ends them. In cookie mode it also sets and clears their cookies. */
@Injectable()
export class TokenService {
  constructor(
    private readonly sessions: PasskeySessions,
    private readonly opaqueTokens: OpaqueTokenRepository,
    private readonly reader: RequestTokenReader,
    private readonly cookies: CookieService,
    private readonly legacyCookies: LegacyCookieService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** There is no `token` in the result if the app's `sessions` class keeps the session by other means. */
  async issueToken(
    result: AuthenticationResult,
    exchange: HttpExchange,
    relyingParty: RelyingParty,
    remember: boolean,
  ): Promise<{ token?: string; expiresAt: Date }> {
    const rememberMs = remember ? this.settings.cookie?.rememberMs : undefined;
    const session = toSession(result, rememberMs ?? this.settings.tokenTtlMs);
    await this.legacyCookies.markAsNew(result, session.expiresAt, relyingParty);
    const token = await this.sessions.issue(session, { ...exchange, user: result.account.user });
    if (token) this.cookies.write('token', token, exchange, relyingParty, rememberMs);
    return { token, expiresAt: new Date(session.expiresAt) };
  }

  /**
   * A proof that confirms one request gets no cookie. The client sends it in a header, with that request
   * only.
   */
  async issueProof(
    result: AuthenticationResult,
    exchange: HttpExchange,
    relyingParty: RelyingParty,
  ): Promise<string> {
    const { requestDigest } = result;
    const ttlMs = Math.min(
      this.settings.proofTtlMs,
      requestDigest ? MAX_CONFIRMATION_TTL_MS : Infinity,
    );
    const proof = await this.opaqueTokens.issue('proof', toSession(result, ttlMs), requestDigest);
    if (!requestDigest) this.cookies.write('proof', proof, exchange, relyingParty);
    return proof;
  }

  /** Of several requests with the same proof, only one gets true. */
  spendProof({ value }: TokenOrProof): Promise<boolean> {
    return this.opaqueTokens.revoke('proof', value);
  }

  /** Ends the request's tokens and proofs. Returns false if it had none. */
  async logout(exchange: HttpExchange, relyingParty: RelyingParty): Promise<boolean> {
    const { tokens } = await this.reader.readTokens(exchange, relyingParty);
    const proofs = await this.reader.proofsOf(exchange, relyingParty);
    for (const { value } of tokens) await this.sessions.revoke(value, exchange);
    for (const proof of proofs) await this.spendProof(proof);
    this.cookies.clear('token', exchange, relyingParty);
    this.cookies.clear('proof', exchange, relyingParty);
    return tokens.length + proofs.length > 0;
  }
}

function toSession(
  { account, passkey, userVerified, verifiedAt }: AuthenticationResult,
  ttlMs: number,
): PasskeySession {
  return {
    userId: account.id,
    passkeyId: passkey.id,
    stamp: passkey.stamp,
    userVerified,
    verifiedAt,
    expiresAt: verifiedAt + ttlMs,
  };
}
