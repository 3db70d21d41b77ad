/** What a list of sessions shows about a token, beyond its `TokenRecord`. */
export interface SessionDetailsRecord {
  /** The id of the token's record. */
  id: string;
  isTrustedDevice: boolean;
  /** This field is empty if it is not known. */
  ip: string;
  /** This field is empty if it is not known. */
  userAgent: string;
}

/** Every storage has this store, but only the option `sessionRoutes` uses it. A record goes with its token. */
export interface SessionDetailsStore {
  /** It stores nothing if the token no longer exists. */
  insert(details: SessionDetailsRecord): Promise<void>;

  /** The records for the tokens of these passkeys, in any order. */
  listByPasskeys(passkeyIds: number[]): Promise<SessionDetailsRecord[]>;
}
