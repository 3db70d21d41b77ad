import { Inject, Injectable } from '@nestjs/common';
import type { Passkey } from '../storage/typeorm/entities/passkey.entity.js';
import { PasskeyStore } from '../passkeys/passkey.repository.js';
import { Users, type Account } from '../users/user.service.js';
import { bearerOf, header, type HttpExchange } from '../request/http-exchange.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { Cookies } from './cookie.service.js';
import { PasskeySessions, type PasskeySession } from './passkey-sessions.js';
import { PlantedCookies } from './unprefixed-cookie-checker.js';
import { PasskeyToken } from '../storage/typeorm/entities/token.entity.js';
import { TokenStore } from './opaque-token.repository.js';

/** That a user proved to hold a passkey: the outcome of a ceremony, and what a token or proof keeps. */
export interface Grant {
  account: Account;
  passkey: Passkey;
  userVerified: boolean;
  verifiedAt: number;
  /** Set if it confirms one request, and nothing else. */
  requestDigest?: string;
}

/** A grant that a request presented. */
export interface PresentedGrant extends Grant {
  /** The token or proof, unless the session travels another way. */
  value?: string;
}

/** However long proofs are set to last, a confirmation is for a request that is about to be sent. */
const MAX_CONFIRMATION_MS = 300_000;

/** Turns grants into tokens and proofs, and back. */
@Injectable()
export class Grants {
  constructor(
    private readonly sessions: PasskeySessions,
    private readonly tokens: TokenStore,
    private readonly cookies: Cookies,
    private readonly plantedCookies: PlantedCookies,
    private readonly passkeys: PasskeyStore,
    private readonly users: Users,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async issueToken(
    grant: Grant,
    exchange: HttpExchange,
    party: RelyingParty,
    remember: boolean,
  ): Promise<{ token?: string; expiresAt: Date }> {
    const rememberMs = remember ? this.settings.cookie?.rememberMs : undefined;
    const session = toSession(grant, rememberMs ?? this.settings.tokenTtlMs);
    if (this.cookies.hadNoPrefix(party))
      await this.plantedCookies.markAsPrefixed(grant, session.expiresAt);
    const token = await this.sessions.issue(session, { ...exchange, user: grant.account.user });
    if (token) this.cookies.write('token', token, exchange, party, rememberMs);
    return { token, expiresAt: new Date(session.expiresAt) };
  }

  async issueProof(grant: Grant, exchange: HttpExchange, party: RelyingParty): Promise<string> {
    const { requestDigest } = grant;
    const ttlMs = Math.min(
      this.settings.proofTtlMs,
      requestDigest ? MAX_CONFIRMATION_MS : Infinity,
    );
    const proof = await this.tokens.issue('proof', toSession(grant, ttlMs), requestDigest);
    if (!requestDigest) this.cookies.write('proof', proof, exchange, party);
    return proof;
  }

  /** The request's valid tokens. It refuses a request whose bearer is a JWT of a session that has ended. */
  async tokensOf(exchange: HttpExchange, party: RelyingParty): Promise<PresentedGrant[]> {
    const { grants, hasEndedBearer } = await this.readTokens(exchange, party);
    // The app's own guard would still take its JWT, and so bring a revoked session back.
    if (hasEndedBearer)
      throw new PasskeyError('unauthenticated', 'This session has ended; sign in again.');
    return grants;
  }

  async proofsOf({ request }: HttpExchange, party: RelyingParty): Promise<PresentedGrant[]> {
    const values = distinct(
      header(request, 'x-passkey-proof'),
      // A proof signs nobody in, so a planted one does no harm.
      this.cookies.read('proof', request, party) ??
        this.cookies.readWithoutPrefix('proof', request, party),
    );
    const grants: PresentedGrant[] = [];
    for (const value of values) {
      const grant = await this.check(await this.tokens.find('proof', value), party);
      if (grant) grants.push({ ...grant, value });
    }
    return grants;
  }

  /** True for exactly one caller. */
  spendProof({ value }: PresentedGrant): Promise<boolean> {
    return this.tokens.revoke('proof', value);
  }

  /** Ends the request's tokens and proofs. False if it had none. */
  async logout(exchange: HttpExchange, party: RelyingParty): Promise<boolean> {
    const { grants: tokens } = await this.readTokens(exchange, party);
    const proofs = await this.proofsOf(exchange, party);
    for (const { value } of tokens) await this.sessions.revoke(value, exchange);
    for (const proof of proofs) await this.spendProof(proof);
    for (const kind of ['token', 'proof'] as const)
      this.cookies.write(kind, '', exchange, party, 0);
    return tokens.length + proofs.length > 0;
  }

  /** From the bearer and the cookie. Failing both, a replaced provider may still know a session. */
  private async readTokens(exchange: HttpExchange, party: RelyingParty) {
    const { request } = exchange;
    const bearer = bearerOf(request);
    const grants: PresentedGrant[] = [];
    let hasEndedBearer = false;
    const cookie = await this.tokenInCookie(exchange, party);
    for (const value of [...distinct(bearer, cookie), undefined]) {
      if (value === undefined && grants.length > 0) break;
      const session = await this.sessions.resolve(value, exchange);
      const grant = await this.check(session, party);
      if (grant && value === undefined) this.cookies.assertOwnSite(request, party);
      if (grant) grants.push({ ...grant, value });
      else if (bearer && value === bearer)
        hasEndedBearer = isSession(session) && !(session instanceof PasskeyToken);
    }
    return { grants, hasEndedBearer };
  }

  /** A cookie that 0.1.0 set without a prefix counts, unless one with the prefix holds a valid session. */
  private async tokenInCookie(
    exchange: HttpExchange,
    party: RelyingParty,
  ): Promise<string | undefined> {
    const token = this.cookies.read('token', exchange.request, party);
    const oldToken = this.cookies.readWithoutPrefix('token', exchange.request, party);
    if (!oldToken) return token;
    const grantOf = async (value: string) =>
      this.check(await this.sessions.resolve(value, exchange), party);
    if (token && (await grantOf(token))) return token;
    const old = await grantOf(oldToken);
    return old && !(await this.plantedCookies.isPlanted(old)) ? oldToken : token;
  }

  /** Nothing is cached, so a revocation takes hold at once, on every instance. */
  private async check(
    session: PasskeySession | undefined,
    party: RelyingParty,
  ): Promise<Grant | undefined> {
    if (!isSession(session) || !(Date.now() < session.expiresAt)) return undefined;
    const stored = session instanceof PasskeyToken ? session : undefined;
    const passkey = stored?.passkey ?? (await this.passkeys.findById(session.passkeyId));
    if (!passkey?.enabled || passkey.stamp !== session.stamp || passkey.rpId !== party.id)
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
  { account, passkey, userVerified, verifiedAt }: Grant,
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
