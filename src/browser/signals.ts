import { sendSignal } from '@simplewebauthn/browser';

/** The body that `GET /signals` returns: the signed-in user, and the ids of their passkeys. */
export interface Signals {
  rp_id: string;
  user_handle: string;
  name: string;
  display_name: string;
  credential_ids: string[];
}

// With WebAuthn's Signal API, a page tells the user's password manager what the server knows about their
// passkeys. Signals are optional and many browsers lack them, so these functions ignore every error.

/**
 * Sends the user's current name, and the list of their passkeys. The password manager may delete any passkey
 * of this user that is not in the list.
 */
export async function signalKnownPasskeys(signals: Signals): Promise<void> {
  const user = { rpID: signals.rp_id, userID: signals.user_handle };
  await sendSignal({
    signalName: 'allAcceptedCredentials',
    ...user,
    allAcceptedCredentialIDs: signals.credential_ids,
  }).catch(() => undefined);
  await sendSignal({
    signalName: 'currentUserDetails',
    ...user,
    userName: signals.name,
    userDisplayName: signals.display_name,
  }).catch(() => undefined);
}

/** Says that the server does not know this passkey, so that the password manager can delete it. */
export async function signalUnknownPasskey(rpID: string, credentialID: string): Promise<void> {
  await sendSignal({ signalName: 'unknownCredential', rpID, credentialID }).catch(() => undefined);
}
