import { Inject, Injectable } from '@nestjs/common';
import type { Passkey } from '../credentials/passkey.entity.js';
import { PasskeyStore } from '../credentials/passkey.store.js';
import { Users, type Account } from '../credentials/users.js';
import type { HttpExchange } from '../options/http-exchange.js';
import type { RelyingParty } from '../options/relying-party.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { PasskeyError } from '../passkey.error.js';
import { bearerOf, proofOf } from './headers.js';
import { PasskeySessions, type PasskeySession } from './passkey-sessions.js';
import { PasskeyToken } from './token.entity.js';
import { TokenStore } from './token.store.js';

/** That a user proved to hold a passkey: the outcome of a ceremony, and what a token or proof keeps. */
export interface Grant {
  account: Account;
  passkey: Passkey;
  userVerified: boolean;
  verifiedAt: number;
  /** Set if it confirms one request, and nothing else. */
  requestDigest?: string;
}

/** Turns grants into tokens and proofs, and back. */
@Injectable()
export class Grants {
  constructor(
    private readonly sessions: PasskeySessions,
    private readonly tokens: TokenStore,
    private readonly passkeys: PasskeyStore,
    private readonly users: Users,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async issueToken(
    grant: Grant,
    exchange: HttpExchange,
  ): Promise<{ token?: string; expiresAt: Date }> {
    const session = toSession(grant, this.settings.tokenTtlMs);
    const token = await this.sessions.issue(session, { ...exchange, user: grant.account.user });
    return { token, expiresAt: new Date(session.expiresAt) };
  }

  issueProof(grant: Grant): Promise<string> {
    return this.tokens.issue(
      'proof',
      toSession(grant, this.settings.proofTtlMs),
      grant.requestDigest,
    );
  }

  async fromToken(exchange: HttpExchange, party: RelyingParty): Promise<Grant | undefined> {
    return this.check(await this.sessions.resolve(bearerOf(exchange.request), exchange), party);
  }

  async fromProof({ request }: HttpExchange, party: RelyingParty): Promise<Grant | undefined> {
    return this.check(await this.tokens.find('proof', proofOf(request)), party);
  }

  /** True for exactly one caller. */
  spendProof({ request }: HttpExchange): Promise<boolean> {
    return this.tokens.revoke('proof', proofOf(request));
  }

  async logout(exchange: HttpExchange, party: RelyingParty): Promise<void> {
    if (!(await this.fromToken(exchange, party)))
      throw new PasskeyError('unauthenticated', 'There is no passkey session to end.');
    await this.sessions.revoke(bearerOf(exchange.request), exchange);
    await this.spendProof(exchange);
  }

  /** Nothing is cached, so a revocation takes hold at once, on every instance. */
  private async check(
    session: PasskeySession | undefined,
    party: RelyingParty,
  ): Promise<Grant | undefined> {
    // Written so that a session without these fields, such as another JWT of the app's, fails.
    if (!session || !(Date.now() < session.expiresAt) || !Number.isInteger(session.passkeyId))
      return undefined;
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
