import { toPasskey, type PasskeyRepository } from '../passkeys/passkey.repository.js';
import { isRecord } from '../request/json-values.js';
import type { FoundPasskey } from '../storage/passkey.store.js';
import type { UserService } from '../users/user.service.js';
import type { TokenOrProof } from './authentication-result.js';
import type { PasskeySession } from '../options/passkey-session.js';

// A session can stop counting in two ways. It expires when its time is over, which says nothing against its
// holder. It ends when its passkey or its user changes, which is how an intruder is put out.

/**
 * This function is written as a negation, so that an `expiresAt` which is missing or not a number counts as
 * expired.
 */
export function hasExpired({ expiresAt }: Pick<PasskeySession, 'expiresAt'>): boolean {
  return !(Date.now() < expiresAt);
}

/** Whether a value that came back from the app still has every field of a session. */
export function isWholeSession(value: unknown): value is PasskeySession {
  return (
    isRecord(value) &&
    typeof value.userId === 'string' &&
    Number.isSafeInteger(value.passkeyId) &&
    typeof value.stamp === 'string' &&
    typeof value.userVerified === 'boolean' &&
    Number.isFinite(value.verifiedAt) &&
    Number.isFinite(value.expiresAt)
  );
}

/** Returns undefined if a session that the app keeps has ended. It does not check the expiry or the site. */
export async function checkAppSession(
  session: PasskeySession,
  passkeys: PasskeyRepository,
  users: UserService,
): Promise<TokenOrProof | undefined> {
  const found = await passkeys.findById(session.passkeyId);
  const result = found && (await matchWithPasskey(session, found, users));
  return result && { appSession: session, ...result };
}

/** Returns undefined if the passkey or its owner has changed in a way that ends the session. */
export async function matchWithPasskey(
  { userId, stamp, userVerified, verifiedAt, expiresAt }: PasskeySession,
  found: FoundPasskey,
  users: UserService,
): Promise<TokenOrProof | undefined> {
  const { passkey } = found;
  if (!passkey.enabled || passkey.stamp !== stamp) return undefined;
  const account = await users.ownerOf(found);
  if (!account || account.id !== userId) return undefined;
  return { account, passkey: toPasskey(passkey), userVerified, verifiedAt, expiresAt };
}
