import type { FoundPasskey } from './passkey.store.js';
import type { InsertRefusal, PrunableStore } from './store.js';

/** A token or a proof. Times are in milliseconds since 1970. */
export interface TokenRecord {
  /** The hash of the value that the client holds. The value itself is never stored. */
  id: string;
  passkeyId: number;
  userId: string;
  /** The passkey's `stamp` at the time when the token was issued. */
  stamp: string;
  userVerified: boolean;
  /** For a proof that confirms a single request, the digest of that request. Otherwise it is empty. */
  requestDigest: string;
  verifiedAt: number;
  expiresAt: number;
}

/** A token that was looked up, with its passkey, so that a guarded request needs only one query. */
export interface FoundToken extends FoundPasskey {
  token: TokenRecord;
}

/** The part of `PasskeyStorage` that keeps tokens and proofs. */
export interface TokenStore extends PrunableStore {
  /**
   * Atomic: if the passkey is deleted at the same moment, the token goes with it, or this returns "owner
   * gone".
   */
  insert(token: TokenRecord): Promise<'stored' | InsertRefusal>;

  /** This method also finds a token that has expired. The caller checks that. */
  find(id: string): Promise<FoundToken | undefined>;

  /**
   * Atomic: of several calls for one token, only one returns true. That is what makes a confirmation
   * single-use.
   */
  delete(id: string): Promise<boolean>;

  /** The tokens and proofs of these passkeys that expire after the given time, in any order. */
  listByPasskeys(passkeyIds: number[], expiringAfter: number): Promise<TokenRecord[]>;
}
