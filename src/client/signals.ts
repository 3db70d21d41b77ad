import type { Connection } from './connection.js';

/**
 * The data for a signal is worth a short wait. After a login the page may move on, which cancels the request, and
 * a deletion may end the session that the request needs.
 */
const WAIT_FOR_SIGNALS_MS = 500;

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
// passkeys. Signals are optional, and Safari may leave their promises pending for ever. So nothing waits for
// them, and every error is ignored.

function send(
  signal: 'AllAcceptedCredentials' | 'CurrentUserDetails' | 'UnknownCredential',
  options: object,
): void {
  const call = async () => {
    const browser = PublicKeyCredential as unknown as Record<
      string,
      (options: object) => Promise<void>
    >;
    await browser[`signal${signal}`]?.(options);
  };
  call().catch(() => undefined);
}

/**
 * Sends the user's current name, and the list of their passkeys, for each of their handles. The password
 * manager may delete any passkey that has the handle and is not in its list.
 */
export function signalKnownPasskeys(signals: Signals): void {
  for (const { user_handle: userId, credential_ids: ids } of signals.user_handles ?? [signals])
    send('AllAcceptedCredentials', { rpId: signals.rp_id, userId, allAcceptedCredentialIds: ids });
  signalUserName(signals);
}

export function signalUserName(signals: Signals): void {
  const { rp_id: rpId, name, display_name: displayName } = signals;
  for (const { user_handle: userId } of signals.user_handles ?? [signals])
    send('CurrentUserDetails', { rpId, userId, name, displayName });
}

/** Says that the server does not know this passkey, so that the password manager can delete it. */
export function signalUnknownPasskey(rpId: string, credentialId: string): void {
  send('UnknownCredential', { rpId, credentialId });
}

/**
 * Runs `work` if the option `signals` is on. It ignores a failure, and waits only a moment for the server.
 *
 * @param byDefault - It is true for a signal that is safe in any app, because the user has just asked for that change.
 */
export function withSignals(
  server: Connection,
  work: () => Promise<void>,
  byDefault = false,
): Promise<unknown> | undefined {
  if (!(server.options.signals ?? byDefault)) return undefined;
  return new Promise((goOn) => {
    setTimeout(goOn, WAIT_FOR_SIGNALS_MS);
    work().then(goOn, goOn);
  });
}
