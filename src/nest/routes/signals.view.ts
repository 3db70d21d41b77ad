import {
  mayHaveAdoptedHandle,
  UNKNOWN_USER_HANDLE,
  type UserHandleService,
} from '../../core/passkeys/user-handle.service.js';
import type { Passkey } from '../../storage/passkey.js';
import { notesOf } from '../../storage/passkey-notes.js';
import { namesOf, type Account } from '../../core/users/account.js';

/** The answer of `GET /signals`. `passkeys` are those of the user at this relying party. */
export function toSignalsView(
  account: Account,
  rpId: string,
  passkeys: Passkey[],
  userHandles: UserHandleService,
) {
  const { name, displayName } = namesOf(account);
  const handles = [...new Set(passkeys.map(({ userHandle }) => userHandle))].filter(
    (handle) => handle !== UNKNOWN_USER_HANDLE && !mayBeAdopted(handle, passkeys),
  );
  return {
    rp_id: rpId,
    user_handle: handles[0] ?? userHandles.handleOf(account.id, rpId, passkeys),
    name,
    display_name: displayName,
    credential_ids: passkeys.map(({ credentialId }) => credentialId),
    user_handles: handles.map((handle) => ({
      user_handle: handle,
      credential_ids: idsThatMayHave(handle, passkeys),
    })),
  };
}

/**
 * A client chooses an adopted handle, so it may be another user's. A signal for it would make a shared browser
 * delete or rename that user's passkey.
 */
function mayBeAdopted(handle: string, passkeys: Passkey[]): boolean {
  const holders = passkeys.filter(({ userHandle }) => userHandle === handle);
  if (holders.some((holder) => !notesOf(holder).hasImportedUserHandle)) return false;
  // Only the oldest passkey counts, because an imported U2F key copies the handle of an older one.
  return holders.slice(0, 1).some(mayHaveAdoptedHandle);
}

/**
 * A password manager deletes the passkeys of a handle that are missing from its list. A passkey whose handle
 * is not known yet may have any of the user's handles, so it is in every list.
 */
function idsThatMayHave(handle: string, passkeys: Passkey[]): string[] {
  return passkeys
    .filter(({ userHandle }) => userHandle === handle || userHandle === UNKNOWN_USER_HANDLE)
    .map(({ credentialId }) => credentialId);
}
