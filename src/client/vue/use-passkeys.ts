import {
  computed,
  onActivated,
  onDeactivated,
  onMounted,
  onScopeDispose,
  ref,
  shallowRef,
  toRaw,
  toValue,
  watch,
  type ComputedRef,
  type MaybeRefOrGetter,
} from 'vue';
import type { Observable } from '../bindings/observable.js';
import { IDLE, PasskeyStore } from '../bindings/passkey-store.js';
import { UNKNOWN_SESSION } from '../bindings/session-watcher.js';
import type { AutofillChoices, PasskeyActions, PasskeyState } from '../bindings/types.js';
import type { PasskeyClient } from '../client.js';
import type { LoginResult } from '../types.js';

/** The options of `usePasskeys`. */
export interface UsePasskeysOptions {
  /**
   * Offers passkeys in the autofill list of an `<input autocomplete="username webauthn">`, while the
   * component is shown and nobody is signed in.
   * @default false
   */
  autofill?: MaybeRefOrGetter<boolean | AutofillChoices>;
  /** Gets the result of a login from the autofill list. */
  onAutofillLogin?: (login: LoginResult) => void;
}

/** The state that `usePasskeys` returns, with each value as a read-only ref. */
export type PasskeyStateRefs = { [Key in keyof PasskeyState]: ComputedRef<PasskeyState[Key]> };

/**
 * Returns the state of a client, and actions that keep it up to date. Call it in a component's `setup`.
 *
 * @example
 * ```ts
 * const { signedIn, pending, error, login } = usePasskeys(passkeys, { autofill: true });
 * ```
 */
export function usePasskeys(
  client: PasskeyClient,
  { autofill = false, onAutofillLogin }: UsePasskeysOptions = {},
): PasskeyStateRefs & PasskeyActions {
  const store = new PasskeyStore(toRaw(client));
  const session = useObservable(store.session.state, UNKNOWN_SESSION);
  const activity = useObservable(store.activity, IDLE);

  // `<KeepAlive>` hides a component without unmounting it.
  const isShown = ref(false);
  onMounted(() => {
    store.session.start();
    isShown.value = true;
  });
  onActivated(() => (isShown.value = true));
  onDeactivated(() => (isShown.value = false));

  // As JSON, the choices count as changed only if their content has changed.
  const readChoicesJson = () => {
    const choices = isShown.value && toValue(autofill);
    return choices && JSON.stringify(choices === true ? {} : choices);
  };
  watch(readChoicesJson, (choicesJson, _before, onCleanup) => {
    if (!choicesJson) return;
    const choices = JSON.parse(choicesJson) as AutofillChoices;
    onCleanup(store.keepOfferingAutofill(choices, (login) => onAutofillLogin?.(login)));
  });

  return {
    signedIn: computed(() => session.value.signedIn),
    user: computed(() => session.value.user),
    pending: computed(() => activity.value.pending),
    error: computed(() => activity.value.error ?? session.value.error),
    ...store.actions,
  };
}

/** The ref keeps `initial` until the component is mounted, so that the first render matches a server's. */
function useObservable<Value>(observable: Observable<Value>, initial: Value) {
  const value = shallowRef(initial);
  const update = () => {
    value.value = observable.get();
  };
  onMounted(() => {
    update();
    onScopeDispose(observable.listen(update));
  });
  return value;
}
