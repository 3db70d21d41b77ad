import { Injectable } from '@nestjs/common';
import { digest } from '../crypto/digest.js';
import { pooledRandomBytes } from '../crypto/random.js';
import { unknownCredential } from '../passkeys/passkey-errors.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import type { FoundToken } from '../storage/token.store.js';
import type { PasskeySession } from './passkey-sessions.js';

/** The prefix is part of what is hashed, so a proof can never be found as a token. */
const PREFIXES = { token: 'pkt_', proof: 'pkp_' };

export type TokenKind = keyof typeof PREFIXES;

/**
 * Keeps tokens and proofs that are random strings. Only their hashes are stored, so a database leak reveals
 * none.
 */
@Injectable()
export class OpaqueTokenRepository {
  constructor(private readonly storage: PasskeyStorage) {}

  /** Stores the session, and returns the string for the client. */
  async issue(kind: TokenKind, session: PasskeySession, requestDigest = ''): Promise<string> {
    const value = PREFIXES[kind] + pooledRandomBytes(32).toString('base64url');
    const outcome = await this.storage.tokens.insert({
      ...session,
      requestDigest,
      id: digest(value),
    });
    if (outcome === 'owner gone') throw unknownCredential();
    return value;
  }

  /** A value without the right prefix, such as a JWT of the app, costs no query. */
  async find(kind: TokenKind, value: string | undefined): Promise<FoundToken | undefined> {
    return value?.startsWith(PREFIXES[kind]) ? this.storage.tokens.find(digest(value)) : undefined;
  }

  /** Of several callers with the same value, only one gets true. */
  async revoke(kind: TokenKind, value: string | undefined): Promise<boolean> {
    return value?.startsWith(PREFIXES[kind]) ? this.storage.tokens.delete(digest(value)) : false;
  }
}
