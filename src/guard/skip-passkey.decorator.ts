import { SetMetadata } from '@nestjs/common';
import { SKIP_PASSKEY } from './requirement-metadata.js';

/**
 * Lets a handler be called without a passkey, although its controller or the whole app has `PasskeyGuard`. On
 * a controller, it does the same for a global `PasskeyGuard`.
 *
 * @example
 * ```ts
 * class StatusController {
 *   @SkipPasskey()
 *   @Get('health')
 *   health() {}
 * }
 * ```
 */
export function SkipPasskey(): ClassDecorator & MethodDecorator {
  return SetMetadata(SKIP_PASSKEY, true);
}
