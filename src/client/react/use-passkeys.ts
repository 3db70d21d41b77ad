'use client';

import { useEffect, useMemo, useRef, useSyncExternalStore } from 'react';
import { IDLE, PasskeyStore } from '../bindings/passkey-store.js';
import { UNKNOWN_SESSION } from '../bindings/session-watcher.js';
import type { AutofillChoices, PasskeyActions, PasskeyState } from '../bindings/types.js';
import type { PasskeyClient } from '../client.js';
import type { LoginResult } from '../types.js';

/** The options of `usePasskeys`. */
export interface UsePasskeysOptions {
  /**
   * Offers passkeys in the autofill list of an `<input autoComplete="username webauthn">`, while the
   * component is mounted and nobody is signed in.
   * @default false
   */
  autofill?: boolean | AutofillChoices;
  /** Gets the result of a login from the autofill list. */
  onAutofillLogin?: (login: LoginResult) => void;
}

/**
 * Returns the state of a client, and actions that keep it up to date. Create the client outside the
 * component.
 *
 * @example
 * ```tsx
 * const { signedIn, pending, error, login } = usePasskeys(passkeys, { autofill: true });
 * ```
 */
export function usePasskeys(
  client: PasskeyClient,
  { autofill = false, onAutofillLogin }: UsePasskeysOptions = {},
): PasskeyState & PasskeyActions {
  const store = useMemo(() => new PasskeyStore(client), [client]);
  const { state } = store.session;
  const session = useSyncExternalStore(state.listen, state.get, () => UNKNOWN_SESSION);
  const activity = useSyncExternalStore(store.activity.listen, store.activity.get, () => IDLE);

  useEffect(() => {
    store.session.start();
  }, [store]);

  // Each render brings a new function and a new object, and neither must start the offer again.
  const onLogin = useRef(onAutofillLogin);
  useEffect(() => {
    onLogin.current = onAutofillLogin;
  });
  const choicesJson = autofill && JSON.stringify(autofill === true ? {} : autofill);
  useEffect(() => {
    if (!choicesJson) return undefined;
    const choices = JSON.parse(choicesJson) as AutofillChoices;
    return store.keepOfferingAutofill(choices, (login) => onLogin.current?.(login));
  }, [store, choicesJson]);

  return {
    signedIn: session.signedIn,
    user: session.user,
    pending: activity.pending,
    error: activity.error ?? session.error,
    ...store.actions,
  };
}
