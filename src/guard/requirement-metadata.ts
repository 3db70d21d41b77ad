import type { ExecutionContext, Type } from '@nestjs/common';
import { guardsOn } from '../third-party-internals/nest-metadata.js';
import {
  ANY_PASSKEY,
  groupByRealm,
  type DeclaredRequirement,
  type RealmRequirements,
} from './passkey-requirement.js';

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
