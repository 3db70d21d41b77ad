import type { ExecutionContext, Type } from '@nestjs/common';
import { guardsOn } from '../third-party-internals/nest-metadata.js';
import {
  ANY_PASSKEY,
  strictestForEachRealm,
  type RealmRequirement,
} from './passkey-requirement.js';

/** The metadata key under which `@RequirePasskey()` keeps a list of requirements. */
const REQUIREMENTS = 'nestjs-passkey:requirements';
/** The metadata key that `@SkipPasskey()` sets. */
export const SKIP_PASSKEY = 'nestjs-passkey:skip';

/** `target` is a controller class or a handler. */
export function addRequirement(target: object, requirement: RealmRequirement): void {
  Reflect.defineMetadata(REQUIREMENTS, [...requirementsOn(target), requirement], target);
}

/**
 * Combines the decorators on a handler and on its controller, into one requirement for each realm that they
 * name. The list is empty if the guard is to skip the route.
 *
 * `@SkipPasskey()` on a handler turns off the guards of its controller and the global ones. On a controller,
 * it turns off only the global ones. It never turns off a guard that is set on the same handler or
 * controller.
 *
 * @param isGuard - Tells whether a class in `@UseGuards()` stands for the guard that is asking.
 */
export function requirementsOfRoute(
  context: ExecutionContext,
  isGuard: (type: Type) => boolean,
): RealmRequirement[] {
  const requirements: RealmRequirement[] = [];
  for (const target of [context.getHandler(), context.getClass()]) {
    const declared = requirementsOn(target);
    const isInUseGuards = guardsOn(target).some(
      (type) => typeof type === 'function' && isGuard(type as Type),
    );
    requirements.push(...(declared.length === 0 && isInUseGuards ? [ANY_PASSKEY] : declared));
    if (Reflect.getMetadata(SKIP_PASSKEY, target)) return strictestForEachRealm(requirements);
  }
  return requirements.length > 0 ? strictestForEachRealm(requirements) : [ANY_PASSKEY];
}

function requirementsOn(target: object): RealmRequirement[] {
  return (Reflect.getMetadata(REQUIREMENTS, target) as RealmRequirement[] | undefined) ?? [];
}
