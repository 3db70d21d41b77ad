import type { Passkey } from '../../storage/passkey.js';
import type { Account } from '../users/account.js';
import type { PasskeySession } from '../options/passkey-session.js';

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
 * - A trusted device has a proof that lasts for `rememberMs`, in a cookie of its own.
 * - A confirmation is a proof with a `requestDigest`. It works once, for that one request.
 */
export interface TokenOrProof extends AuthenticationResult {
  /**
   * The text that the client sent. It is undefined for a session that needs no token, such as an
   * express-session.
   */
  value?: string;
  expiresAt: number;
  /** This field is set if the app keeps the session, in its `sessions` class or in its own login. */
  appSession?: PasskeySession;
}

/** A user, with the tokens and proofs that came with their request. */
export interface SignedInUser {
  account: Account;
  /** This list is empty if the user has only the app's own login. */
  tokensAndProofs: TokenOrProof[];
  /**
   * Passkey sessions in the app's own login that have expired, or are from another site. They meet no
   * requirement. But if one of them ends, that login is refused.
   */
  lapsedSessions: TokenOrProof[];
}
