import { duration, flag, optional, record, withDefault } from '../options/readers.js';

/** What a route requires on top of a passkey. Pass it to `@RequirePasskey()`. */
export interface PasskeyRequirement {
  /**
   * The user must have used the passkey at most this long ago.
   * @default no limit, as long as the token or proof is valid
   */
  maxAgeMs?: number;
  /**
   * The authenticator must have checked a PIN or biometrics.
   * @default false
   */
  userVerified?: boolean;
  /**
   * Lets in a signed-in user who has no passkey at all. A user who has only disabled passkeys is still
   * refused.
   * @default false
   */
  ifEnrolled?: boolean;
  /**
   * The user must confirm this very request with a passkey. The confirmation works once, and only for the
   * same user, method, URL and body. A WebSocket gateway cannot use this.
   * @default false
   */
  confirm?: boolean;
}

/** Checks a `PasskeyRequirement`, and fills in its defaults. */
export const readRequirement = record({
  maxAgeMs: optional(duration),
  userVerified: withDefault(flag, false),
  ifEnrolled: withDefault(flag, false),
  confirm: withDefault(flag, false),
});

export type ResolvedRequirement = ReturnType<typeof readRequirement>;

/** What `PasskeyGuard` requires on a route without `@RequirePasskey()`. */
export const ANY_PASSKEY = readRequirement({}, '');

/** Combines requirements into one that a request meets only if it meets them all. */
export function strictestOf(requirements: ResolvedRequirement[]): ResolvedRequirement {
  return {
    maxAgeMs: Math.min(...requirements.map(({ maxAgeMs }) => maxAgeMs ?? Infinity)),
    userVerified: requirements.some(({ userVerified }) => userVerified),
    ifEnrolled: requirements.every(({ ifEnrolled }) => ifEnrolled),
    confirm: requirements.some(({ confirm }) => confirm),
  };
}
