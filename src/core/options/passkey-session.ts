/**
 * Who signed in, with which passkey, and when. It is plain JSON: store all of it, and give it back unchanged.
 */
export interface PasskeySession {
  userId: string;
  passkeyId: number;
  /**
   * A random value of the passkey. The module replaces it when the passkey is disabled or the user's sessions
   * are revoked, and then refuses every session that has the old value.
   */
  stamp: string;
  /** Whether the authenticator checked a PIN or biometrics, and the module trusts that check. */
  userVerified: boolean;
  /** When the passkey was used, in milliseconds since 1970. */
  verifiedAt: number;
  /** When the session ends, in milliseconds since 1970. */
  expiresAt: number;
  /** With `sessionRoutes`: a random id, by which the user ends this session. It signs nobody in. */
  id?: string;
  /** With `sessionRoutes`: the IP address from which the user signed in. */
  ip?: string;
  /** With `sessionRoutes`: the `User-Agent` header with which the user signed in. */
  userAgent?: string;
}
