import type { EntityManager } from '../storage/entity-manager.js';

/** The key of one installation of the iOS app, as it is stored. */
export interface AppAttestKeyRecord {
  /** The key id in hex, so that a database compares it correctly even if it ignores letter case. */
  id: string;
  environment: string;
  /** The public key in SPKI DER form, as base64url. */
  publicKey: string;
  counter: number;
  createdAt: Date;
  lastUsedAt: Date | null;
}

/**
 * The storage contract of the App Attest module, and its injection token. The rules of `PasskeyStorage` hold
 * here.
 */
export abstract class AppAttestKeyStore {
  /** The same store, working inside the app's transaction. */
  abstract using(manager: EntityManager): AppAttestKeyStore;

  /** `receipt` is base64url. Atomic: of all inserts with the same `id`, only one returns true. */
  abstract insert(key: AppAttestKeyRecord, receipt: string): Promise<boolean>;

  abstract find(id: string): Promise<AppAttestKeyRecord | undefined>;

  /** The receipt is read on its own, because it is large and a guarded request does not need it. */
  abstract findReceipt(id: string): Promise<string | undefined>;

  /** Atomic: it writes and returns true only if `counter` is above the stored counter. */
  abstract recordUse(id: string, counter: number, lastUsedAt: Date): Promise<boolean>;

  /** Atomic: of several calls for one key, only one returns true. */
  abstract delete(id: string): Promise<boolean>;
}
