import { PasskeyError } from '../errors/passkey.error.js';
import type { LockedAccount } from '../passkeys/ways-in/locked-account.js';
import type { SignedInUser } from '../sessions/authentication-result.js';
import { recordIdOf } from '../sessions/opaque-token.repository.js';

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
export async function assertStillSignedIn(
  { tokensAndProofs, lapsedSessions }: SignedInUser,
  { passkeys, storage }: LockedAccount,
): Promise<void> {
  for (const session of [...tokensAndProofs, ...lapsedSessions]) {
    const { passkey: used, value, appSession, requestDigest } = session;
    if (!passkeys.some(({ id, stamp }) => id === used.id && stamp === used.stamp))
      throw accountHasChanged();
    // Ending one session deletes its record. A confirmation has none either once this request has used it.
    const mustHaveRecord = value !== undefined && !appSession && !requestDigest;
    if (mustHaveRecord && !(await storage.tokens.find(recordIdOf(value))))
      throw accountHasChanged();
  }
}
