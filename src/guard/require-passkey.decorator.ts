import { UseGuards } from '@nestjs/common';
import { addDemands, readDemands, type PasskeyRequirement } from './passkey-requirement.js';
import { PasskeyGuard } from './passkey.guard.js';

/** Applies `PasskeyGuard` with more demands. On both a controller and its handler, both hold. */
export function RequirePasskey(
  requirement: PasskeyRequirement = {},
): ClassDecorator & MethodDecorator {
  const demands = readDemands(requirement, '@RequirePasskey()');
  return (target: object, key?: string | symbol, descriptor?: PropertyDescriptor) => {
    addDemands((descriptor?.value as object | undefined) ?? target, demands);
    Reflect.apply(UseGuards(PasskeyGuard), undefined, [target, key, descriptor]);
  };
}
