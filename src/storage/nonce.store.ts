import type { PrunableStore } from './store.js';

/**
 * The part of `PasskeyStorage` that remembers which one-time values have been used. A nonce is the id of such
 * a value, in at most 32 hex digits. Nothing is stored for a nonce until it is spent.
 *
 * The module also keeps security marks here, some of which never expire. See `nonce-facts.ts`.
 */
export interface NonceStore extends PrunableStore {
  /**
   * Marks the nonce as used, at least until `expiresAt`, in milliseconds since 1970.
   * Atomic: of all calls with the same nonce, on any instance of the app, only one returns true.
   */
  spend(nonce: string, expiresAt: number): Promise<boolean>;

  isSpent(nonce: string): Promise<boolean>;

  /** Makes the nonce unused again. Only the caller who spent it may do this. */
  refund(nonce: string): Promise<void>;
}
