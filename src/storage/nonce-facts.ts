import { digest } from '../core/crypto/digest.js';
import { NONCE_BYTES } from '../core/crypto/keyring.js';

/** The expiry of a fact that must be kept for good. */
export const NEVER = Number.MAX_SAFE_INTEGER;

/** These names are part of what is stored, so they must never change. */
export type LinkKind = 'enrollment' | 'recovery';

/**
 * Every fact that the module keeps in `NonceStore`, which needs no table or column of its own for it. Each function
 * gives the nonce that stands for the fact. `spend` records the fact, and `isSpent` asks for it. The hashes of these
 * strings are stored, so the strings must never change.
 */
export const FACTS = {
  /** The user's links of this kind and number have ended. See `LinkNumbers`. It is kept for good. */
  linksHaveEnded: (kind: LinkKind, userId: string, number: number) =>
    nonceFor(kind, userId, String(number)),

  /** The app's own login of this user may have come from a passkey. See `PinTrustChecker`. It is kept for good. */
  appLoginMayBeFromPasskey: (userId: string) =>
    nonceFor('app login from an unverified passkey', userId),

  /** This login got a cookie with a prefix. See `LegacyCookieService`. It expires with the session. */
  loginHasPrefixedCookie: (passkeyId: number, verifiedAt: number) =>
    nonceFor('prefixed cookie', String(passkeyId), String(verifiedAt)),

  /** The recovery code works at one site only. It is kept until the user replaces the code. */
  codeIsForOneSite: (codeHash: string) => nonceFor('recovery code for one site', codeHash),

  /** The recovery code works at this site. It is kept until the user replaces the code. */
  codeIsForSite: (codeHash: string, rpId: string) =>
    nonceFor('site of a recovery code', codeHash, rpId),

  /**
   * The user changed to this email within the day, hour or minute that starts at this time. See `recovery-delay.ts`. It
   * expires with the delay.
   */
  emailWasChanged: (userId: string, emailHash: string, unitMs: number, start: number) =>
    nonceFor('email change', userId, emailHash, String(unitMs), String(start)),

  /** A transaction is changing this account. See `AccountLock`. It is never committed. */
  accountIsLocked: (userId: string) => nonceFor('account lock', userId),

  /** The transaction with this random id was committed. See `CommitChecker`. It expires within minutes. */
  wasCommitted: (transactionId: string) => nonceFor('commit', transactionId),
};

function nonceFor(...fact: string[]): string {
  return digest(...fact).slice(0, 2 * NONCE_BYTES);
}
