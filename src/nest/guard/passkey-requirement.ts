import type { ExecutionContext, Type } from '@nestjs/common';
import {
  callable,
  duration,
  flag,
  optional,
  record,
  withDefault,
  type ReadersOf,
} from '../../core/options/readers.js';
import { realmName } from '../../core/options/realm-options.js';
import type { PasskeyRequest } from '../../core/request/http-exchange.js';
import { guardsOn } from '../internals/metadata.js';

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
} satisfies ReadersOf<PasskeyRequirement>);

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

/** The metadata key under which `@RequirePasskey()` keeps a list of requirements. */
const REQUIREMENTS = 'nestjs-passkey:requirements';
/** The metadata key that `@SkipPasskey()` sets. */
export const SKIP_PASSKEY = 'nestjs-passkey:skip';

/** `target` is a controller class or a handler. */
export function addRequirement(target: object, requirement: DeclaredRequirement): void {
  Reflect.defineMetadata(REQUIREMENTS, [...requirementsOn(target), requirement], target);
}

/** Reads the decorators of each route once for one guard, because they do not change while the app runs. */
export class RouteRequirements {
  /** Two controllers can inherit the same handler, so a route is known by both. */
  private readonly byControllerAndHandler = new WeakMap<
    object,
    WeakMap<object, RealmRequirements[]>
  >();

  /** @param isGuard - Tells whether a class in `@UseGuards()` stands for the guard that is asking. */
  constructor(private readonly isGuard: (type: Type) => boolean) {}

  /** One entry for each realm that the route names. The list is empty if the guard is to skip the route. */
  of(context: ExecutionContext): RealmRequirements[] {
    const [controller, handler] = [context.getClass(), context.getHandler()];
    const known = this.byControllerAndHandler.get(controller)?.get(handler);
    if (known) return known;
    const requirements = requirementsOfRoute(context, this.isGuard);
    const byHandler = this.byControllerAndHandler.get(controller) ?? new WeakMap();
    this.byControllerAndHandler.set(controller, byHandler.set(handler, requirements));
    return requirements;
  }
}

/**
 * Collects the decorators on a handler and on its controller, by the realm that they name.
 *
 * `@SkipPasskey()` on a handler turns off the guards of its controller and the global ones. On a controller,
 * it turns off only the global ones. It never turns off a guard that is set on the same handler or
 * controller.
 */
function requirementsOfRoute(
  context: ExecutionContext,
  isGuard: (type: Type) => boolean,
): RealmRequirements[] {
  const requirements: DeclaredRequirement[] = [];
  for (const target of [context.getHandler(), context.getClass()]) {
    const declared = requirementsOn(target);
    const isInUseGuards = guardsOn(target).some(
      (type) => typeof type === 'function' && isGuard(type as Type),
    );
    requirements.push(...(declared.length === 0 && isInUseGuards ? [ANY_PASSKEY] : declared));
    if (Reflect.getMetadata(SKIP_PASSKEY, target)) return groupByRealm(requirements);
  }
  return groupByRealm(requirements.length > 0 ? requirements : [ANY_PASSKEY]);
}

function requirementsOn(target: object): DeclaredRequirement[] {
  return (Reflect.getMetadata(REQUIREMENTS, target) as DeclaredRequirement[] | undefined) ?? [];
}
