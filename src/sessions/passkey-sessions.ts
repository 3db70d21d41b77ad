import type { HttpExchange } from '../request/http-exchange.js';

/** Who a token stands for, and when a passkey proved it. Plain JSON, to be handed back unchanged. */
export interface PasskeySession {
  userId: string;
  passkeyId: number;
  /** Changes when the passkey is disabled or the user's sessions are revoked. */
  stamp: string;
  userVerified: boolean;
  /** In milliseconds since 1970. */
  verifiedAt: number;
  /** In milliseconds since 1970. */
  expiresAt: number;
}

/**
 * Keeps sessions. Replace it to use the app's own JWT or session store. The module itself checks
 * every resolved session against its expiry, passkey and user, so revocation holds either way.
 */
export abstract class PasskeySessions {
  /** Gives the token for the client, or undefined if the session travels another way. */
  abstract issue(
    session: PasskeySession,
    context: HttpExchange & { user: object },
  ): Promise<string | undefined>;

  /**
   * Gives undefined, and does not throw, for a foreign or invalid token. It is asked last with no
   * token: answer only then for a session that travels another way.
   */
  abstract resolve(
    token: string | undefined,
    context: HttpExchange,
  ): Promise<PasskeySession | undefined>;

  /** Ends the session at logout. */
  abstract revoke(token: string | undefined, context: HttpExchange): Promise<void>;
}
