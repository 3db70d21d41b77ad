import { duration, flag, optional, record, withDefault } from '../options/readers.js';
import { realmName } from '../options/realm-options.js';

/** What a route requires on top of a passkey. Pass it to `@RequirePasskey()`. */
export interface PasskeyRequirement {
  /**
   * The realm whose users may pass. A handler does not inherit it from its controller.
   * @default the default realm
   */
  realm?: string;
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
  realm: optional(realmName),
  maxAgeMs: optional(duration),
  userVerified: withDefault(flag, false),
  ifEnrolled: withDefault(flag, false),
  confirm: withDefault(flag, false),
});

export type RealmRequirement = ReturnType<typeof readRequirement>;
/** A requirement, once its realm has been picked. */
export type ResolvedRequirement = Omit<RealmRequirement, 'realm'>;

/** What `PasskeyGuard` requires on a route without `@RequirePasskey()`. */
export const ANY_PASSKEY = readRequirement({}, '');

/**
 * Combines the requirements for each realm into one. The default realm's comes last, so that its user is the
 * one who stays in `request.user`.
 */
export function strictestForEachRealm(requirements: RealmRequirement[]): RealmRequirement[] {
  const realms = new Set(requirements.map(({ realm }) => realm));
  // `sort` always puts undefined last.
  return [...realms].sort().map((realm) => ({
    ...strictestOf(requirements.filter((requirement) => requirement.realm === realm)),
    realm,
  }));
}

/** Combines requirements into one that a request meets only if it meets them all. */
function strictestOf(requirements: ResolvedRequirement[]): ResolvedRequirement {
  return {
    maxAgeMs: Math.min(...requirements.map(({ maxAgeMs }) => maxAgeMs ?? Infinity)),
    userVerified: requirements.some(({ userVerified }) => userVerified),
    ifEnrolled: requirements.every(({ ifEnrolled }) => ifEnrolled),
    confirm: requirements.some(({ confirm }) => confirm),
  };
}
