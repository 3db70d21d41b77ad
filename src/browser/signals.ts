import { sendSignal } from '@simplewebauthn/browser';

/** The answer of `GET /signals`. */
export interface Signals {
  rp_id: string;
  user_handle: string;
  name: string;
  display_name: string;
  credential_ids: string[];
}

// Signals are a courtesy. Many browsers lack them, so none can fail the call that sends it.

export async function signalKnown(state: Signals): Promise<void> {
  const user = { rpID: state.rp_id, userID: state.user_handle };
  await sendSignal({
    signalName: 'allAcceptedCredentials',
    ...user,
    allAcceptedCredentialIDs: state.credential_ids,
  }).catch(() => undefined);
  await sendSignal({
    signalName: 'currentUserDetails',
    ...user,
    userName: state.name,
    userDisplayName: state.display_name,
  }).catch(() => undefined);
}

export async function signalUnknown(rpID: string, credentialID: string): Promise<void> {
  await sendSignal({ signalName: 'unknownCredential', rpID, credentialID }).catch(() => undefined);
}
