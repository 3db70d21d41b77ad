import type {
  AppAttestKeyRecord,
  PasskeyRecordWithKey,
  SessionDetailsRecord,
  TokenRecord,
} from 'nestjs-passkey/sql';

/** A record as MongoDB keeps it, with its `id` as the unique `_id`. */
type Stored<Fields extends { id: unknown }> = Omit<Fields, 'id'> & { _id: Fields['id'] };

/** These fields are kept as JSON text, because BSON would turn undefined into null, and refuses some keys. */
type JsonField = 'attestation' | 'capabilities' | 'metadata';

export type PasskeyDocument = Stored<Omit<PasskeyRecordWithKey, JsonField>> &
  Record<JsonField, string> & {
    /** The nonce of the challenge that last set `counter`. */
    lastNonce: string;
    /** MongoDB locks a document only when a transaction changes it. This number is there to be changed. */
    locks: number;
  };

/** The documents of each collection. A `userId` is always text, so that 7 and "7" are the same user. */
export interface Documents {
  credentials: PasskeyDocument;
  /** A token holds its session's details, so that they are deleted with it. */
  tokens: Stored<TokenRecord> & { details?: Omit<SessionDetailsRecord, 'id'> };
  nonces: { _id: string; expiresAt: number };
  recovery_codes: { _id: string; userId: string };
  autofill_profiles: { _id: string; userId: string; sealed: string; version: number };
  app_attest_keys: Stored<AppAttestKeyRecord> & { receipt: string };
  /** It has the last id that was given to a passkey. */
  sequences: { _id: string; last: number };
}
