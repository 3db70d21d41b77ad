import { Injectable } from '@nestjs/common';
import type { RelyingParty } from '../options/relying-party-options.js';
import { PasskeyRepository, toPasskey } from '../passkeys/passkey.repository.js';
import type { HttpExchange } from '../request/http-exchange.js';
import type { FoundPasskey } from '../storage/passkey.store.js';
import { UserService } from '../users/user.service.js';
import type { TokenOrProof } from './authentication-result.js';
import { DatabaseSessions } from './database-sessions.js';
import { OpaqueTokenRepository, type TokenKind } from './opaque-token.repository.js';
import { PasskeySessions, type PasskeySession } from './passkey-sessions.js';

/**
 * The result of checking a token. If the token is not valid, the result is one of these:
 *
 * - "ended": the app's `sessions` class accepts the token, but its session has expired or was revoked.
 * - "unknown": any other case.
 */
export type TokenVerdict = TokenOrProof | 'ended' | 'unknown';

export function isValid(verdict: TokenVerdict): verdict is TokenOrProof {
  return verdict !== 'ended' && verdict !== 'unknown';
}

/**
 * Tells whether one token or proof is still valid. Nothing is cached, so a revocation holds at once
 * everywhere.
 */
@Injectable()
export class TokenValidator {
  constructor(
    private readonly sessions: PasskeySessions,
    private readonly opaqueTokens: OpaqueTokenRepository,
    private readonly passkeys: PasskeyRepository,
    private readonly users: UserService,
  ) {}

  /**
   * With no `value`, it asks the app's `sessions` class whether the request has a session that needs no
   * token.
   */
  async validateToken(
    value: string | undefined,
    exchange: HttpExchange,
    relyingParty: RelyingParty,
  ): Promise<TokenVerdict> {
    // The module's own tokens are read directly, because that loads the passkey and the user in the same
    // query.
    if (this.sessions instanceof DatabaseSessions)
      return (await this.validateOpaque('token', value, relyingParty)) ?? 'unknown';

    const session = await this.sessions.resolve(value, exchange);
    if (!isPasskeySession(session)) return 'unknown';
    if (hasExpired(session)) return 'ended';
    const found = await this.passkeys.findById(session.passkeyId);
    const result = found && (await this.matchWithPasskey(session, found, relyingParty));
    return result ? { value, appSession: session, ...result } : 'ended';
  }

  /** Proofs are always the module's own, even if the app has a `sessions` class. */
  validateProof(
    kind: 'proof' | 'device',
    value: string,
    relyingParty: RelyingParty,
  ): Promise<TokenOrProof | undefined> {
    return this.validateOpaque(kind, value, relyingParty);
  }

  private async validateOpaque(
    kind: TokenKind,
    value: string | undefined,
    relyingParty: RelyingParty,
  ): Promise<TokenOrProof | undefined> {
    const found = await this.opaqueTokens.find(kind, value);
    if (!found || hasExpired(found.token)) return undefined;
    const result = await this.matchWithPasskey(found.token, found, relyingParty);
    // The digest ties a confirmation to its one request. Without it, the confirmation would pass as a normal
    // proof.
    return result && { value, requestDigest: found.token.requestDigest || undefined, ...result };
  }

  /** Returns undefined if the passkey or its owner has changed in a way that ends the session. */
  private async matchWithPasskey(
    { userId, stamp, userVerified, verifiedAt }: PasskeySession,
    found: FoundPasskey,
    relyingParty: RelyingParty,
  ): Promise<TokenOrProof | undefined> {
    const { passkey } = found;
    if (!passkey.enabled || passkey.stamp !== stamp || passkey.rpId !== relyingParty.id)
      return undefined;
    const account = await this.users.ownerOf(found);
    if (!account || account.id !== userId) return undefined;
    return { account, passkey: toPasskey(passkey), userVerified, verifiedAt };
  }
}

/**
 * The app's `sessions` class may return something else, such as the claims of a JWT from its password login.
 */
function isPasskeySession(session: PasskeySession | undefined): session is PasskeySession {
  return Number.isInteger(session?.passkeyId);
}

/**
 * This function is written as a negation, so that an `expiresAt` which is missing or not a number counts as
 * expired.
 */
export function hasExpired({ expiresAt }: PasskeySession): boolean {
  return !(Date.now() < expiresAt);
}
