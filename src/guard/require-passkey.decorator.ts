import { UseGuards } from '@nestjs/common';
import { addRequirement, readRequirement, type PasskeyRequirement } from './passkey-requirement.js';
import { PasskeyGuard } from './passkey.guard.js';

/** Applies `PasskeyGuard` with more demands. On both a controller and its handler, both hold. */
export function RequirePasskey(
  requirement: PasskeyRequirement = {},
): ClassDecorator & MethodDecorator {
  const resolved = readRequirement(requirement, '@RequirePasskey()');
  return (target: object, key?: string | symbol, descriptor?: PropertyDescriptor) => {
    addRequirement((descriptor?.value as object | undefined) ?? target, resolved);
    Reflect.apply(UseGuards(PasskeyGuard), undefined, [target, key, descriptor]);
  };
}
