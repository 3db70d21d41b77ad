import { callable, duration, flag, optional, record, withDefault } from '../options/readers.js';
import { realmName } from '../options/realm-options.js';
import type { PasskeyRequest } from '../request/http-exchange.js';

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
  /**
   * Says for each request whether this requirement holds. It gets your user entity, or what your user provider
   * returned. Only `false` waives the requirement. The user must then still be signed in.
   *
   * You must write the type of `user`, because a misspelt field could waive the requirement for everyone.
   * @default the requirement always holds
   * @example
   * ```ts
   * when: (user: User) => user.role === 'admin',
   * ```
   */
  when?(user: object, request: PasskeyRequest): boolean | Promise<boolean>;
}

/** Checks a `PasskeyRequirement`, and fills in its defaults. */
export const readRequirement = record({
  realm: optional(realmName),
  maxAgeMs: optional(duration),
  userVerified: withDefault(flag, false),
  ifEnrolled: withDefault(flag, false),
  confirm: withDefault(flag, false),
  when: optional(callable<(user: object, request: PasskeyRequest) => unknown>()),
});

/** One requirement, as a decorator has declared it. */
export type DeclaredRequirement = ReturnType<typeof readRequirement>;
/** A requirement, once its realm has been picked and its `when` has been decided. */
export type ResolvedRequirement = Omit<DeclaredRequirement, 'realm' | 'when'>;

/** All that a route requires of one realm's user. */
export interface RealmRequirements {
  realm: string | undefined;
  requirements: DeclaredRequirement[];
}

/** What `PasskeyGuard` requires on a route without `@RequirePasskey()`. */
export const ANY_PASSKEY = readRequirement({}, '');

/** The default realm comes last, so that its user is the one who stays in `request.user`. */
export function groupByRealm(requirements: DeclaredRequirement[]): RealmRequirements[] {
  const realms = new Set(requirements.map(({ realm }) => realm));
  // `sort` always puts undefined last.
  return [...realms].sort().map((realm) => ({
    realm,
    requirements: requirements.filter((requirement) => requirement.realm === realm),
  }));
}

/** Leaves out the requirements that their `when` waives. */
export async function requirementsThatHold(
  requirements: DeclaredRequirement[],
  user: object,
  request: PasskeyRequest,
): Promise<DeclaredRequirement[]> {
  const holding = [];
  for (const requirement of requirements)
    if (!requirement.when || (await requirement.when(user, request)) !== false)
      holding.push(requirement);
  return holding;
}

/** Combines requirements into one that a request meets only if it meets them all. */
export function strictestOf(requirements: ResolvedRequirement[]): ResolvedRequirement {
  return {
    maxAgeMs: Math.min(...requirements.map(({ maxAgeMs }) => maxAgeMs ?? Infinity)),
    userVerified: requirements.some(({ userVerified }) => userVerified),
    ifEnrolled: requirements.length > 0 && requirements.every(({ ifEnrolled }) => ifEnrolled),
    confirm: requirements.some(({ confirm }) => confirm),
  };
}
