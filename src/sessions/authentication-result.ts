import type { Passkey } from '../storage/passkey.js';
import type { Account } from '../users/account.js';

/**
 * The fact that a user signed a challenge with a passkey. A ceremony establishes it; a token or proof keeps
 * it.
 */
export interface AuthenticationResult {
  account: Account;
  passkey: Passkey;
  /** Whether the authenticator checked a PIN or biometrics, and the module trusts that check. */
  userVerified: boolean;
  /** When the passkey was used, in milliseconds since 1970. */
  verifiedAt: number;
  /**
   * This field is set if the user confirmed one particular request. The result is then good for that request
   * alone.
   */
  requestDigest?: string;
}

/**
 * A valid token or proof that came with a request.
 *
 * - A token comes from `/login`, and signs the user in.
 * - A proof comes from `/verify`, and only shows that a passkey was used. The guard accepts it only together
 * with a login of the same user.
 * - A confirmation is a proof with a `requestDigest`. It works once, for that one request.
 */
export interface TokenOrProof extends AuthenticationResult {
  /**
   * The text that the client sent. It is undefined for a session that needs no token, such as an
   * express-session.
   */
  value?: string;
}
