import { UseGuards } from '@nestjs/common';
import { readRequirement, type PasskeyRequirement } from './passkey-requirement.js';
import { PasskeyGuard } from './passkey.guard.js';
import { addRequirement } from './requirement-metadata.js';

/**
 * Puts `PasskeyGuard` on a handler or a controller, with further requirements. If both a handler and its
 * controller have this decorator, a request must meet both.
 *
 * @example
 * ```ts
 * class PaymentController {
 *   @RequirePasskey({ maxAgeMs: 60_000, userVerified: true })
 *   @Post('payout')
 *   payout() {}
 * }
 * ```
 */
export function RequirePasskey(
  requirement: PasskeyRequirement = {},
): ClassDecorator & MethodDecorator {
  const resolved = readRequirement(requirement, '@RequirePasskey()');
  return (target: object, key?: string | symbol, descriptor?: PropertyDescriptor) => {
    const handler = descriptor?.value as object | undefined;
    addRequirement(handler ?? target, resolved);
    Reflect.apply(UseGuards(PasskeyGuard), undefined, [target, key, descriptor]);
  };
}
