import type { CanActivate, ExecutionContext } from '@nestjs/common';
import { guardsOn } from '../third-party-internals/nest-metadata.js';
import { ANY_PASSKEY, strictestOf, type ResolvedRequirement } from './passkey-requirement.js';

/** The metadata key under which `@RequirePasskey()` keeps a list of requirements. */
const REQUIREMENTS = 'nestjs-passkey:requirements';
/** The metadata key that `@SkipPasskey()` sets. */
export const SKIP_PASSKEY = 'nestjs-passkey:skip';

/** `target` is a controller class or a handler. */
export function addRequirement(target: object, requirement: ResolvedRequirement): void {
  Reflect.defineMetadata(REQUIREMENTS, [...requirementsOn(target), requirement], target);
}

/**
 * Combines the decorators on a handler and on its controller. It returns undefined if the guard is to skip
 * the route.
 *
 * `@SkipPasskey()` on a handler turns off the guards of its controller and the global ones. On a controller,
 * it turns off only the global ones. It never turns off a guard that is set on the same handler or
 * controller.
 */
export function requirementOfRoute(
  context: ExecutionContext,
  guard: CanActivate,
): ResolvedRequirement | undefined {
  const requirements: ResolvedRequirement[] = [];
  for (const target of [context.getHandler(), context.getClass()]) {
    const declared = requirementsOn(target);
    const isInUseGuards = guardsOn(target).some(
      (type) => typeof type === 'function' && guard instanceof type,
    );
    requirements.push(...(declared.length === 0 && isInUseGuards ? [ANY_PASSKEY] : declared));
    if (Reflect.getMetadata(SKIP_PASSKEY, target))
      return requirements.length > 0 ? strictestOf(requirements) : undefined;
  }
  return requirements.length > 0 ? strictestOf(requirements) : ANY_PASSKEY;
}

function requirementsOn(target: object): ResolvedRequirement[] {
  return (Reflect.getMetadata(REQUIREMENTS, target) as ResolvedRequirement[] | undefined) ?? [];
}
