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

/** Reads the decorators of each route once for one guard, because they do not change while the app runs. */
export class RouteRequirements {
  /** Two controllers can inherit the same handler, so a route is known by both. */
  private readonly byControllerAndHandler = new WeakMap<
    object,
    WeakMap<object, RealmRequirement[]>
  >();

  /** @param isGuard - Tells whether a class in `@UseGuards()` stands for the guard that is asking. */
  constructor(private readonly isGuard: (type: Type) => boolean) {}

  /** One requirement for each realm that the route names. The list is empty if the guard is to skip the route. */
  of(context: ExecutionContext): RealmRequirement[] {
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
 * Combines the decorators on a handler and on its controller, into one requirement for each realm that they
 * name.
 *
 * `@SkipPasskey()` on a handler turns off the guards of its controller and the global ones. On a controller,
 * it turns off only the global ones. It never turns off a guard that is set on the same handler or
 * controller.
 */
function requirementsOfRoute(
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
