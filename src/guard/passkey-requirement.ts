import { SetMetadata, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { guardsOn } from '../library-internals/nest-metadata.js';
import { duration, flag, optional, record, withDefault } from '../options/readers.js';

const DEMANDS = 'nestjs-passkey:demands';
const SKIP = 'nestjs-passkey:skip';

/** What a route demands, beyond a passkey. */
export interface PasskeyRequirement {
  /**
   * How long ago the passkey may have been shown.
   * @default as long as its token or proof lasts
   */
  maxAgeMs?: number;
  /**
   * Demands that the authenticator checked a PIN or biometrics.
   * @default false
   */
  userVerified?: boolean;
  /**
   * Lets a user without any passkey through. A disabled one still counts.
   * @default false
   */
  ifEnrolled?: boolean;
  /**
   * Demands a passkey for this very request: its user, method, URL and body, once.
   * @default false
   */
  confirm?: boolean;
}

export const readRequirement = record({
  maxAgeMs: optional(duration),
  userVerified: withDefault(flag, false),
  ifEnrolled: withDefault(flag, false),
  confirm: withDefault(flag, false),
});

export type ResolvedRequirement = ReturnType<typeof readRequirement>;

export const ANY_PASSKEY = readRequirement({}, '');

/** Takes a handler, or a controller, out of a `PasskeyGuard` that is set further out. */
export function SkipPasskey(): ClassDecorator & MethodDecorator {
  return SetMetadata(SKIP, true);
}

function listOn<T>(target: object, key: string): T[] {
  return (Reflect.getMetadata(key, target) as T[] | undefined) ?? [];
}

export function addRequirement(target: object, requirement: ResolvedRequirement): void {
  Reflect.defineMetadata(DEMANDS, [...listOn(target, DEMANDS), requirement], target);
}

/** All that the handler and its controller demand. Undefined if the route is skipped. */
export function requirementOfRoute(
  context: ExecutionContext,
  guard: CanActivate,
): ResolvedRequirement | undefined {
  const all: ResolvedRequirement[] = [];
  for (const target of [context.getHandler(), context.getClass()]) {
    const own = listOn<ResolvedRequirement>(target, DEMANDS);
    const isNamed = guardsOn(target).some(
      (named) => typeof named === 'function' && guard instanceof named,
    );
    all.push(...(own.length === 0 && isNamed ? [ANY_PASSKEY] : own));
    if (Reflect.getMetadata(SKIP, target)) return all.length > 0 ? strictest(all) : undefined;
  }
  return all.length > 0 ? strictest(all) : ANY_PASSKEY;
}

function strictest(all: ResolvedRequirement[]): ResolvedRequirement {
  return {
    maxAgeMs: Math.min(...all.map(({ maxAgeMs }) => maxAgeMs ?? Infinity)),
    userVerified: all.some(({ userVerified }) => userVerified),
    ifEnrolled: all.every(({ ifEnrolled }) => ifEnrolled),
    confirm: all.some(({ confirm }) => confirm),
  };
}
