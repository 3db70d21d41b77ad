import { Injectable } from '@nestjs/common';
import type { PasskeySession } from '../options/passkey-session.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { PasskeyRepository, toPasskey } from '../passkeys/passkey.repository.js';
import type { HttpExchange } from '../request/http-exchange.js';
import { isRecord } from '../request/json-values.js';
import type { FoundPasskey } from '../../storage/passkey.store.js';
import { UserService } from '../users/user.service.js';
import type { TokenOrProof } from './authentication-result.js';
import {
  DatabaseSessions,
  OpaqueTokenRepository,
  type TokenKind,
} from './opaque-token.repository.js';
import { PasskeySessions } from './passkey-sessions.js';

/**
 * The result of checking a token. The module's own tokens are either "live" or "unknown". The other two are
 * for a token that the app's `sessions` class accepts, because the app's own guard may accept it too.
 */
export type TokenVerdict =
  | { status: 'live' | 'expired'; token: TokenOrProof }
  | { status: 'ended' | 'unknown'; token?: undefined };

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
   * token. With no `relyingParty`, a session of any site counts.
   */
  async validateToken(
    value: string | undefined,
    exchange: HttpExchange,
    relyingParty: RelyingParty | undefined,
  ): Promise<TokenVerdict> {
    // The module's own tokens are read directly, because that loads the passkey and the user in the same
    // query.
    if (this.sessions instanceof DatabaseSessions) {
      const token = await this.validateOpaque('token', value, relyingParty);
      return token ? { status: 'live', token } : { status: 'unknown' };
    }

    const session = await this.sessions.resolve(value, exchange);
    if (!isPasskeySession(session)) return { status: 'unknown' };
    const checked = await this.checkAppSession(session);
    // A session without a readable `expiresAt` is damaged, and has not just expired.
    if (!checked || !(session.expiresAt > 0)) return { status: 'ended' };
    if (relyingParty && checked.passkey.rpId !== relyingParty.id) return { status: 'ended' };
    return { status: hasExpired(session) ? 'expired' : 'live', token: { value, ...checked } };
  }

  /** Returns undefined if the session has ended. It does not check the expiry or the site. */
  checkAppSession(session: PasskeySession): Promise<TokenOrProof | undefined> {
    return checkAppSession(session, this.passkeys, this.users);
  }

  /** Checks one of the module's own tokens or proofs. Proofs are its own even if the app has a `sessions` class. */
  async validateOpaque(
    kind: TokenKind,
    value: string | undefined,
    relyingParty: RelyingParty | undefined,
  ): Promise<TokenOrProof | undefined> {
    const found = await this.opaqueTokens.find(kind, value);
    if (!found || hasExpired(found.token)) return undefined;
    if (relyingParty && found.passkey.rpId !== relyingParty.id) return undefined;
    const result = await matchWithPasskey(found.token, found, this.users);
    // The digest ties a confirmation to its one request. Without it, the confirmation would pass as a normal
    // proof.
    return result && { value, requestDigest: found.token.requestDigest || undefined, ...result };
  }
}

/**
 * The app's `sessions` class may return something else, such as the claims of a JWT from its password login.
 */
function isPasskeySession(session: PasskeySession | undefined): session is PasskeySession {
  return Number.isInteger(session?.passkeyId);
}

// A session can stop counting in two ways. It expires when its time is over, which says nothing against its
// holder. It ends when its passkey or its user changes, which is how an intruder is put out.

/**
 * This function is written as a negation, so that an `expiresAt` which is missing or not a number counts as
 * expired.
 */
export function hasExpired({ expiresAt }: Pick<PasskeySession, 'expiresAt'>): boolean {
  return !(Date.now() < expiresAt);
}

/** Whether a value that came back from the app still has every field of a session. */
export function isWholeSession(value: unknown): value is PasskeySession {
  return (
    isRecord(value) &&
    typeof value.userId === 'string' &&
    Number.isSafeInteger(value.passkeyId) &&
    typeof value.stamp === 'string' &&
    typeof value.userVerified === 'boolean' &&
    Number.isFinite(value.verifiedAt) &&
    Number.isFinite(value.expiresAt)
  );
}

/** Returns undefined if a session that the app keeps has ended. It does not check the expiry or the site. */
export async function checkAppSession(
  session: PasskeySession,
  passkeys: PasskeyRepository,
  users: UserService,
): Promise<TokenOrProof | undefined> {
  const found = await passkeys.findById(session.passkeyId);
  const result = found && (await matchWithPasskey(session, found, users));
  return result && { appSession: session, ...result };
}

/** Returns undefined if the passkey or its owner has changed in a way that ends the session. */
async function matchWithPasskey(
  { userId, stamp, userVerified, verifiedAt, expiresAt }: PasskeySession,
  found: FoundPasskey,
  users: UserService,
): Promise<TokenOrProof | undefined> {
  const { passkey } = found;
  if (!passkey.enabled || passkey.stamp !== stamp) return undefined;
  const account = await users.ownerOf(found);
  if (!account || account.id !== userId) return undefined;
  return { account, passkey: toPasskey(passkey), userVerified, verifiedAt, expiresAt };
}
