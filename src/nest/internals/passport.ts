import type { ExecutionContext } from '@nestjs/common';
import { AuthGuard, type IAuthGuard } from '@nestjs/passport';

/**
 * Makes `AuthGuard(name)` pass options to its strategy, which a list such as `AuthGuard([name, 'jwt'])` does
 * not. Passport has no other way to tell a strategy that no other comes after it. This relies on `AuthGuard`
 * returning the same class whenever it gets the same name.
 */
export function passOptionsWhenAlone(
  name: string,
  optionsFor: (context: ExecutionContext) => object,
): void {
  (AuthGuard(name).prototype as IAuthGuard).getAuthenticateOptions = optionsFor;
}
