import { PasskeyError } from '../errors/passkey.error.js';
import type { LockedAccount } from '../passkeys/ways-in/locked-account.js';
import type { SignedInUser } from '../sessions/authentication-result.js';

export function accountHasChanged(): PasskeyError {
  return new PasskeyError(
    'unauthenticated',
    'The account has changed during this request; sign in again.',
  );
}

/**
 * Checks again, under the account's lock, that the user's sessions have not ended. Otherwise an intruder could
 * keep a request in flight, and add a passkey or make codes just after they were put out.
 */
export function assertStillSignedIn(
  { tokensAndProofs }: SignedInUser,
  { passkeys }: LockedAccount,
): void {
  const isUnchanged = tokensAndProofs.every(({ passkey: used }) =>
    passkeys.some(({ id, stamp }) => id === used.id && stamp === used.stamp),
  );
  if (!isUnchanged) throw accountHasChanged();
}
