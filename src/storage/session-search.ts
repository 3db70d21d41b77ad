import { digest } from '../core/crypto/digest.js';
import type { SessionDetailsRecord } from './session-details.store.js';
import type { TokenRecord } from './token.store.js';

/** The id is a hash, so it reveals nothing even if an app's `sessions` class keeps the token in its own id. */
export function toSessionId(...parts: string[]): string {
  return digest('session id', ...parts).slice(0, 32);
}

/** A search finds only the unexpired tokens of these passkeys that have their passkey's stamp. */
export type SearchedPasskeys = { id: number; stamp: string }[];

/**
 * Finds and changes some of a user's tokens, however many the user has. With a storage that lacks this, the module
 * loads them all.
 */
export interface SessionSearch {
  /** Proofs that last `proofTtlMs` and other tokens have a `limit` each, so that neither crowds the other out. */
  newest(passkeys: SearchedPasskeys, limit: number, proofTtlMs: number): Promise<TokenRecord[]>;
  /** @param sessionIds - What `toSessionId` gives for the ids of the records. */
  withSessionIds(passkeys: SearchedPasskeys, sessionIds: string[]): Promise<TokenRecord[]>;
  detailsOf(ids: string[]): Promise<SessionDetailsRecord[]>;
  deleteAll(ids: string[]): Promise<void>;
  setStamp(ids: string[], stamp: string): Promise<void>;
}
