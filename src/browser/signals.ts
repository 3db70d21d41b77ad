import { sendSignal } from '@simplewebauthn/browser';

/** The body that `GET /signals` returns: the signed-in user, and the ids of their passkeys. */
export interface Signals {
  rp_id: string;
  user_handle: string;
  name: string;
  display_name: string;
  credential_ids: string[];
  /** A user can have several handles, say after an import. A server of version 0.1.0 does not send this. */
  user_handles?: { user_handle: string; credential_ids: string[] }[];
}

// With WebAuthn's Signal API, a page tells the user's password manager what the server knows about their
// passkeys. Signals are optional and many browsers lack them, so these functions ignore every error.

/**
 * Sends the user's current name, and the list of their passkeys, for each of their handles. The password
 * manager may delete any passkey that has the handle and is not in its list.
 */
export async function signalKnownPasskeys(signals: Signals): Promise<void> {
  for (const { user_handle, credential_ids } of signals.user_handles ?? [signals]) {
    const user = { rpID: signals.rp_id, userID: user_handle };
    await sendSignal({
      signalName: 'allAcceptedCredentials',
      ...user,
      allAcceptedCredentialIDs: credential_ids,
    }).catch(() => undefined);
    await sendSignal({
      signalName: 'currentUserDetails',
      ...user,
      userName: signals.name,
      userDisplayName: signals.display_name,
    }).catch(() => undefined);
  }
}

/** Says that the server does not know this passkey, so that the password manager can delete it. */
export async function signalUnknownPasskey(rpID: string, credentialID: string): Promise<void> {
  await sendSignal({ signalName: 'unknownCredential', rpID, credentialID }).catch(() => undefined);
}
