import type { PasskeyRequest } from '../request/http-exchange.js';
import { PerRequestValue } from './per-request-value.js';

/**
 * The users whom the guard has let in, by realm. They are kept apart from `request.user`, where the app's own
 * guard may put something else, such as a JWT's claims.
 */
export const passkeyUsers = new PerRequestValue<Map<string | undefined, object>>(
  '@PasskeyUser() needs PasskeyGuard on its route.',
);

export function keepPasskeyUser(
  request: PasskeyRequest,
  realm: string | undefined,
  user: object,
): void {
  if (!passkeyUsers.has(request)) passkeyUsers.set(request, new Map());
  passkeyUsers.get(request).set(realm, user);
}
