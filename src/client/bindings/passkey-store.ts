import type { PasskeyClient } from '../client.js';
import { PasskeyClientError } from '../errors.js';
import type { LoginResult } from '../types.js';
import { Observable } from './observable.js';
import { SessionWatcher } from './session-watcher.js';
import type { AutofillChoices, PasskeyActions } from './types.js';

interface Activity {
  pending: boolean;
  error?: PasskeyClientError;
}

export const IDLE: Activity = { pending: false };

const AUTOFILL_FIELD = 'input[autocomplete~="webauthn" i]';

/** The logic of `usePasskeys`, for React and Vue alike. Each component has a store of its own. */
export class PasskeyStore {
  readonly session: SessionWatcher;
  readonly activity = new Observable(IDLE);

  readonly actions: PasskeyActions = {
    login: (choices) => this.run(() => this.client.login(choices)),
    loginImmediately: (choices) => this.run(() => this.client.loginImmediately(choices)),
    signUp: (choices) => this.run(() => this.client.signUp(choices)),
    register: (choices) => this.run(() => this.client.register(choices)),
    verify: (choices) => this.run(() => this.client.verify(choices)),
    logout: (choices) => this.run(() => this.session.logout(choices)),
    refresh: () => this.run(() => this.session.refresh()),
    run: (work) => this.run(work),
  };

  constructor(private readonly client: PasskeyClient) {
    this.session = SessionWatcher.of(client);
  }

  /**
   * Offers passkeys in the autofill list whenever nobody is signed in and no action runs. It returns a
   * function that ends the offer.
   */
  keepOfferingAutofill(
    choices: AutofillChoices,
    onLogin: (login: LoginResult) => void,
  ): () => void {
    // React Native has no document, and no autofill list.
    if (typeof document === 'undefined') return () => undefined;
    let request: AbortController | undefined;
    const isWanted = () => !this.session.state.get().signedIn && !this.activity.get().pending;

    const offer = () => {
      if (!isWanted() || request?.signal.aborted === false) return;
      request = new AbortController();
      void this.offerAutofill(choices, request, onLogin);
    };

    // A new error alone must start no offer, because an offer that fails at once would then repeat forever.
    let wasWanted = isWanted();
    const onStateChange = () => {
      if (!isWanted()) request?.abort();
      else if (!wasWanted) offer();
      wasWanted = isWanted();
    };
    // A failed login, or a prompt that other code opens, ends the offer until the user returns to the field.
    const onUserAction = (event: Event) => {
      const [target] = event.composedPath();
      if (target instanceof Element && target.matches(AUTOFILL_FIELD)) offer();
    };

    const stopListening = [
      this.session.state.listen(onStateChange),
      this.activity.listen(onStateChange),
    ];
    document.addEventListener('focusin', onUserAction);
    document.addEventListener('click', onUserAction);
    offer();
    return () => {
      for (const stop of stopListening) stop();
      document.removeEventListener('focusin', onUserAction);
      document.removeEventListener('click', onUserAction);
      request?.abort();
    };
  }

  private async offerAutofill(
    choices: AutofillChoices,
    request: AbortController,
    onLogin: (login: LoginResult) => void,
  ): Promise<void> {
    try {
      const login = await this.client.loginWithAutofill({ ...choices, signal: request.signal });
      if (!login) return;
      this.setError(undefined);
      onLogin(login);
    } catch (error) {
      this.fail(error);
    } finally {
      request.abort();
    }
  }

  private async run<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    if (this.activity.get().pending) return undefined;
    this.activity.set({ pending: true });
    const { error: earlierFailure } = this.session.state.get();
    try {
      const result = await work();
      // If the server could not say earlier who is signed in, it may be able to now.
      if (earlierFailure && earlierFailure === this.session.state.get().error)
        await this.session.refresh();
      return result;
    } catch (error) {
      this.fail(error);
      return undefined;
    } finally {
      this.activity.set({ ...this.activity.get(), pending: false });
    }
  }

  /** Any other error is a fault in the app's code, which must not be hidden. */
  private fail(error: unknown): void {
    if (!(error instanceof PasskeyClientError)) throw error;
    this.setError(error);
    if (error.code === 'unauthenticated') void this.session.refresh();
  }

  private setError(error: PasskeyClientError | undefined): void {
    this.activity.set({ ...this.activity.get(), error });
  }
}
