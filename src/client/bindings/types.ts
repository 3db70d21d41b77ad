import type { PasskeyClient } from '../client.js';
import type { PasskeyClientError } from '../errors.js';
import type * as T from '../types.js';

/** The state that `usePasskeys` returns. */
export interface PasskeyState {
  /**
   * Whether the user is signed in. It is `undefined` until the server has answered, and during server-side
   * rendering. All components that use the same client share it.
   */
  signedIn: boolean | undefined;
  /** The user who signed in on this page. It is `undefined` after a reload, even if they are signed in. */
  user: T.LoginResult['user'] | undefined;
  /** Whether an action of this component is running. Waiting for a pick from the autofill list is none. */
  pending: boolean;
  /** Why this component's last action or autofill failed, or why `signedIn` could not be found out. */
  error: PasskeyClientError | undefined;
}

/**
 * The actions that `usePasskeys` returns. If one fails, it sets `error` and resolves to `undefined`. While
 * one runs, any other does nothing and resolves to `undefined`.
 */
export interface PasskeyActions {
  /** Calls `PasskeyClient.login`. */
  login: (choices?: T.LoginOptions) => Promise<T.LoginResult | undefined>;
  /** Calls `PasskeyClient.loginImmediately`. */
  loginImmediately: PasskeyClient['loginImmediately'];
  /** Calls `PasskeyClient.signUp`. */
  signUp: (choices: T.SignUpOptions) => Promise<T.SignUpResult | undefined>;
  /** Calls `PasskeyClient.register`. */
  register: (choices?: T.RegisterOptions) => Promise<T.RegisterResult | undefined>;
  /** Calls `PasskeyClient.verify`. */
  verify: (choices?: T.VerifyOptions) => Promise<T.VerifyResult | undefined>;
  /** Calls `PasskeyClient.logout`. */
  logout: (choices?: T.LogoutOptions) => Promise<void>;
  /** Asks the server again whether the user is signed in, such as after your own login has set a cookie. */
  refresh: () => Promise<void>;
  /**
   * Runs any other call of the client as an action. Only an error that is no `PasskeyClientError` rejects.
   *
   * @example
   * ```ts
   * const codes = await run(() => passkeys.createRecoveryCodes());
   * ```
   */
  run: <Result>(work: () => Promise<Result>) => Promise<Result | undefined>;
}

/** The choices for a login from the autofill list. */
export type AutofillChoices = Pick<T.LoginOptions, 'remember' | 'userVerification' | 'fields'>;
