import { randomUUID } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import type { PasskeySession } from '../options/passkey-session.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import { headerOf, type HttpExchange, type PasskeyRequest } from '../request/http-exchange.js';
import type { AuthenticationResult, TokenOrProof } from './authentication-result.js';
import { CookieService } from './cookie.service.js';
import { LegacyCookieService } from './legacy-cookie.service.js';
import { OpaqueTokenRepository } from './opaque-token.repository.js';
import { PasskeySessions } from './passkey-sessions.js';
import { RequestTokenReader } from './request-token-reader.js';

/**
 * A confirmation is for a request that is about to be sent, so it stays short even if `proofTtlMs` is long.
 */
const MAX_CONFIRMATION_TTL_MS = 300_000;

/** A client can send values of any length, so only their beginning is stored. */
const MAX_IP_LENGTH = 64;
const MAX_USER_AGENT_LENGTH = 512;

/** Issues tokens and proofs, and ends them. In cookie mode it also sets and clears their cookies. */
@Injectable()
export class TokenService {
  constructor(
    private readonly sessions: PasskeySessions,
    private readonly opaqueTokens: OpaqueTokenRepository,
    private readonly reader: RequestTokenReader,
    private readonly cookies: CookieService,
    private readonly legacyCookies: LegacyCookieService,
    private readonly events: EventBus,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** There is no `token` in the result if the app keeps the session by other means. */
  async issueToken(
    result: AuthenticationResult,
    exchange: HttpExchange,
    relyingParty: RelyingParty,
    remember: boolean,
  ): Promise<{ token?: string; session: PasskeySession }> {
    const rememberMs = remember ? this.settings.cookie?.rememberMs : undefined;
    const plainSession = toSession(result, rememberMs ?? this.settings.tokenTtlMs);
    const hadCookie = await this.endReplacedSessions(exchange, relyingParty);
    if (this.settings.sessionFromLogin) {
      if (hadCookie) this.cookies.clear('token', exchange, relyingParty);
      return { session: plainSession };
    }

    const { request, response } = exchange;
    const session = this.withDetails(plainSession, request);
    await this.legacyCookies.markAsNew(result, session.expiresAt, relyingParty);
    const token = await this.sessions.issue(session, {
      request,
      response,
      user: result.account.user,
    });
    if (token) this.cookies.write('token', token, exchange, relyingParty, rememberMs);
    return { token, session };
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

  /**
   * Keeps a proof in the browser for `rememberMs`. It has a cookie of its own, so that the short proof of a
   * later step-up does not replace it, and so that the page's scripts never see it. Nothing is kept outside
   * cookie mode, nor for a confirmation.
   */
  async trustDevice(
    result: AuthenticationResult,
    exchange: HttpExchange,
    relyingParty: RelyingParty,
  ): Promise<void> {
    const { cookie } = this.settings;
    if (!cookie || result.requestDigest) return;
    const { request } = exchange;
    const session = this.withDetails(toSession(result, cookie.rememberMs), request);
    const proof = await this.opaqueTokens.issue('device', session);
    for (const earlier of this.cookies.read('device', request, relyingParty))
      await this.opaqueTokens.revoke('device', earlier);
    this.cookies.write('device', proof, exchange, relyingParty, cookie.rememberMs);
    this.events.emit('passkey.device_trusted', {
      ...passkeyEventFields(result.passkey),
      ip: request.ip,
    });
  }

  /** Of several requests with the same proof, only one gets true. */
  spendProof({ value }: TokenOrProof): Promise<boolean> {
    return this.opaqueTokens.revoke('proof', value);
  }

  /** Ends the request's tokens and proofs. Returns false if it had none. */
  async logout(
    exchange: HttpExchange,
    relyingParty: RelyingParty,
    { keepDevice }: { keepDevice: boolean },
  ): Promise<boolean> {
    const { request } = exchange;
    const found = await this.reader.readTokens(exchange, relyingParty);
    const tokens = [...found.tokens, ...found.expired];
    const proofs = await this.reader.proofsOf(exchange, relyingParty);
    for (const { value } of tokens) await this.sessions.revoke(value, exchange);
    for (const { value } of proofs) await this.opaqueTokens.revoke('proof', value);
    this.cookies.clear('token', exchange, relyingParty);
    this.cookies.clear('proof', exchange, relyingParty);

    const devices = keepDevice ? [] : this.cookies.read('device', request, relyingParty);
    for (const device of devices) await this.opaqueTokens.revoke('device', device);
    if (devices.length > 0) this.cookies.clear('device', exchange, relyingParty);
    const first = tokens[0] ?? proofs[0];
    if (first)
      this.events.emit('passkey.logged_out', {
        ...passkeyEventFields(first.passkey),
        ip: request.ip,
      });
    return !!first;
  }

  /**
   * The browser is about to forget these cookies, so no later logout could end their sessions. This comes before
   * the new session is issued, because the app's `sessions` class may end whichever session the request has.
   * Returns whether the request has such a cookie.
   */
  private async endReplacedSessions(
    exchange: HttpExchange,
    relyingParty: RelyingParty,
  ): Promise<boolean> {
    const replaced = [
      ...this.cookies.read('token', exchange.request, relyingParty),
      ...this.cookies.readUnprefixed('token', exchange.request, relyingParty),
    ];
    for (const token of replaced)
      if (await this.sessions.resolve(token, exchange)) await this.sessions.revoke(token, exchange);
    return replaced.length > 0;
  }

  /** Adds what a list of sessions shows, if the app has `sessionRoutes`. */
  private withDetails(session: PasskeySession, request: PasskeyRequest): PasskeySession {
    if (!this.staticOptions.needs.sessionDetails) return session;
    return {
      ...session,
      id: randomUUID(),
      ip: request.ip?.slice(0, MAX_IP_LENGTH),
      userAgent: headerOf(request, 'user-agent')?.slice(0, MAX_USER_AGENT_LENGTH),
    };
  }
}

export function toSession(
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
