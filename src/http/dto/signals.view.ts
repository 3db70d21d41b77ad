import type { UserHandleService } from '../../passkeys/user-handle.service.js';
import type { Passkey } from '../../storage/passkey.js';
import { namesOf, type Account } from '../../users/account.js';

/** The answer of `GET /signals`. `passkeys` are those of the user at this relying party. */
export function toSignalsView(
  account: Account,
  rpId: string,
  passkeys: Passkey[],
  userHandles: UserHandleService,
) {
  const { name, displayName } = namesOf(account);
  return {
    rp_id: rpId,
    user_handle: userHandles.handleOf(account.id, rpId, passkeys),
    name,
    display_name: displayName,
    credential_ids: passkeys.map(({ credentialId }) => credentialId),
  };
}
