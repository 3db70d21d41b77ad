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

/** The part of `PasskeyStorage` that only `AppAttestModule` uses. */
export interface AppAttestKeyStore {
  /** `receipt` is base64url. Atomic: of all inserts with the same `id`, only one returns true. */
  insert(key: AppAttestKeyRecord, receipt: string): Promise<boolean>;

  find(id: string): Promise<AppAttestKeyRecord | undefined>;

  /** The receipt is read on its own, because it is large and a guarded request does not need it. */
  findReceipt(id: string): Promise<string | undefined>;

  /** Atomic: it writes and returns true only if `counter` is above the stored counter. */
  recordUse(id: string, counter: number, lastUsedAt: Date): Promise<boolean>;

  /** Atomic: of several calls for one key, only one returns true. */
  delete(id: string): Promise<boolean>;
}
