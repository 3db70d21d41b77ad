import { Inject, Injectable } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { PasskeyRepository } from '../passkeys/passkey.repository.js';
import type { HttpExchange } from '../request/http-exchange.js';
import { bearerTokenOf, headerOf } from '../request/read-request.js';
import type { Passkey } from '../storage/typeorm/entities/passkey.entity.js';
import { PasskeyToken } from '../storage/typeorm/entities/token.entity.js';
import { UserService, type Account } from '../users/user.service.js';
import { CookieService } from './cookie.service.js';
import { OpaqueTokenRepository } from './opaque-token.repository.js';
import { PasskeySessions, type PasskeySession } from './passkey-sessions.js';
import { UnprefixedCookieChecker } from './unprefixed-cookie-checker.js';

/** That a user proved to hold a passkey: the outcome of a ceremony, and what a token or proof keeps. */
export interface AuthenticationResult {
  account: Account;
  passkey: Passkey;
  userVerified: boolean;
  verifiedAt: number;
  /** Set if it confirms one request, and nothing else. */
  requestDigest?: string;
}

/** A grant that a request presented. */
export interface TokenOrProof extends AuthenticationResult {
  /** The token or proof, unless the session travels another way. */
  value?: string;
}

/** However long proofs are set to last, a confirmation is for a request that is about to be sent. */
const MAX_CONFIRMATION_MS = 300_000;

/** Turns grants into tokens and proofs, and back. */
@Injectable()
export class TokenService {
  constructor(
    private readonly sessions: PasskeySessions,
    private readonly tokens: OpaqueTokenRepository,
    private readonly cookies: CookieService,
    private readonly plantedCookies: UnprefixedCookieChecker,
    private readonly passkeys: PasskeyRepository,
    private readonly users: UserService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async issueToken(
    grant: AuthenticationResult,
    exchange: HttpExchange,
    relyingParty: RelyingParty,
    remember: boolean,
  ): Promise<{ token?: string; expiresAt: Date }> {
    const rememberMs = remember ? this.settings.cookie?.rememberMs : undefined;
    const session = toSession(grant, rememberMs ?? this.settings.tokenTtlMs);
    if (this.cookies.hadNoPrefix(relyingParty))
      await this.plantedCookies.markAsPrefixed(grant, session.expiresAt);
    const token = await this.sessions.issue(session, { ...exchange, user: grant.account.user });
    if (token) this.cookies.write('token', token, exchange, relyingParty, rememberMs);
    return { token, expiresAt: new Date(session.expiresAt) };
  }

  async issueProof(
    grant: AuthenticationResult,
    exchange: HttpExchange,
    relyingParty: RelyingParty,
  ): Promise<string> {
    const { requestDigest } = grant;
    const ttlMs = Math.min(
      this.settings.proofTtlMs,
      requestDigest ? MAX_CONFIRMATION_MS : Infinity,
    );
    const proof = await this.tokens.issue('proof', toSession(grant, ttlMs), requestDigest);
    if (!requestDigest) this.cookies.write('proof', proof, exchange, relyingParty);
    return proof;
  }

  /** The request's valid tokens. It refuses a request whose bearer is a JWT of a session that has ended. */
  async tokensOf(exchange: HttpExchange, relyingParty: RelyingParty): Promise<TokenOrProof[]> {
    const { grants, hasEndedBearer } = await this.readTokens(exchange, relyingParty);
    // The app's own guard would still take its JWT, and so bring a revoked session back.
    if (hasEndedBearer)
      throw new PasskeyError('unauthenticated', 'This session has ended; sign in again.');
    return grants;
  }

  async proofsOf({ request }: HttpExchange, relyingParty: RelyingParty): Promise<TokenOrProof[]> {
    const values = distinct(
      headerOf(request, 'x-passkey-proof'),
      // A proof signs nobody in, so a planted one does no harm.
      this.cookies.read('proof', request, relyingParty) ??
        this.cookies.readWithoutPrefix('proof', request, relyingParty),
    );
    const grants: TokenOrProof[] = [];
    for (const value of values) {
      const grant = await this.check(await this.tokens.find('proof', value), relyingParty);
      if (grant) grants.push({ ...grant, value });
    }
    return grants;
  }

  /** True for exactly one caller. */
  spendProof({ value }: TokenOrProof): Promise<boolean> {
    return this.tokens.revoke('proof', value);
  }

  /** Ends the request's tokens and proofs. False if it had none. */
  async logout(exchange: HttpExchange, relyingParty: RelyingParty): Promise<boolean> {
    const { grants: tokens } = await this.readTokens(exchange, relyingParty);
    const proofs = await this.proofsOf(exchange, relyingParty);
    for (const { value } of tokens) await this.sessions.revoke(value, exchange);
    for (const proof of proofs) await this.spendProof(proof);
    for (const kind of ['token', 'proof'] as const)
      this.cookies.write(kind, '', exchange, relyingParty, 0);
    return tokens.length + proofs.length > 0;
  }

  /** From the bearer and the cookie. Failing both, a replaced provider may still know a session. */
  private async readTokens(exchange: HttpExchange, relyingParty: RelyingParty) {
    const { request } = exchange;
    const bearer = bearerTokenOf(request);
    const grants: TokenOrProof[] = [];
    let hasEndedBearer = false;
    const cookie = await this.tokenInCookie(exchange, relyingParty);
    for (const value of [...distinct(bearer, cookie), undefined]) {
      if (value === undefined && grants.length > 0) break;
      const session = await this.sessions.resolve(value, exchange);
      const grant = await this.check(session, relyingParty);
      if (grant && value === undefined) this.cookies.assertOwnSite(request, relyingParty);
      if (grant) grants.push({ ...grant, value });
      else if (bearer && value === bearer)
        hasEndedBearer = isSession(session) && !(session instanceof PasskeyToken);
    }
    return { grants, hasEndedBearer };
  }

  /** A cookie that 0.1.0 set without a prefix counts, unless one with the prefix holds a valid session. */
  private async tokenInCookie(
    exchange: HttpExchange,
    relyingParty: RelyingParty,
  ): Promise<string | undefined> {
    const token = this.cookies.read('token', exchange.request, relyingParty);
    const oldToken = this.cookies.readWithoutPrefix('token', exchange.request, relyingParty);
    if (!oldToken) return token;
    const grantOf = async (value: string) =>
      this.check(await this.sessions.resolve(value, exchange), relyingParty);
    if (token && (await grantOf(token))) return token;
    const old = await grantOf(oldToken);
    return old && !(await this.plantedCookies.isPlanted(old)) ? oldToken : token;
  }

  /** Nothing is cached, so a revocation takes hold at once, on every instance. */
  private async check(
    session: PasskeySession | undefined,
    relyingParty: RelyingParty,
  ): Promise<AuthenticationResult | undefined> {
    if (!isSession(session) || !(Date.now() < session.expiresAt)) return undefined;
    const stored = session instanceof PasskeyToken ? session : undefined;
    const passkey = stored?.passkey ?? (await this.passkeys.findById(session.passkeyId));
    if (!passkey?.enabled || passkey.stamp !== session.stamp || passkey.rpId !== relyingParty.id)
      return undefined;
    const account = await this.users.ownerOf(passkey);
    if (!account || account.id !== session.userId) return undefined;
    const { userVerified, verifiedAt } = session;
    return {
      account,
      passkey,
      userVerified,
      verifiedAt,
      requestDigest: stored?.requestDigest || undefined,
    };
  }
}

/** A replaced provider may hand back something else, such as the claims of another JWT. */
function isSession(session: PasskeySession | undefined): session is PasskeySession {
  return Number.isInteger(session?.passkeyId);
}

function distinct(...values: (string | undefined)[]): string[] {
  return [...new Set(values.filter((value) => value !== undefined))];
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
