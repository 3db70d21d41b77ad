// What `PasskeyClient` takes and returns. Its constructor's options have a file of their own.

export type { PasskeyClientOptions } from './client-options.js';

/** What a listener of `PasskeyClient.onSessionChange` gets. */
export interface SessionChange {
  /** True after a login, and for any token. Only `isSignedIn` finds out whether a token is still valid. */
  signedIn: boolean;
  /** The user, if this client has just signed them in and the server has named them. */
  user?: LoginResult['user'];
  /**
   * Set if this client did not make the change, but another tab or another client did. With `signedIn`, the user
   * may be another one than before.
   */
  fromElsewhere?: true;
}

/** A passkey, as the module's routes return it. Times are ISO 8601 strings. */
export interface PasskeyInfo {
  /** The id to pass to `rename`, `enable`, `disable` and `remove`. */
  id: number;
  /** The name that the user sees in their list of passkeys. */
  label: string;
  /** The id by which browsers know the passkey, as base64url. */
  credential_id: string;
  created_at: string;
  /** When the passkey was last used, or `null` if it never was. */
  last_used_at: string | null;
  enabled: boolean;
  /** How a browser can reach the device that keeps the passkey, such as `usb` or `internal`. */
  transports: string[];
  /** Whether the passkey is synced between devices. */
  backed_up: boolean;
  /** The id of the model of security key or password manager that keeps the passkey, as a UUID. */
  aaguid: string;
  /** The name of that model, such as "1Password", or `null` if it is not a known one. */
  provider: string | null;
  /** Set by `list` on a passkey that this session's token or proof came from. */
  current?: true;
}

/** A session or a trusted device, as `PasskeyClient.listSessions` returns it. Times are ISO 8601 strings. */
export interface SessionInfo {
  /** The id to pass to `endSession`. It is not the session's token. */
  id: string;
  created_at: string;
  expires_at: string;
  /** The `id` of the passkey that opened the session. */
  passkey_id: number;
  /** The IP address from which the session was opened, or `null` if it is not known. */
  ip: string | null;
  /** The `User-Agent` header of that request, or `null`. Anyone can choose it, so show it only as text. */
  user_agent: string | null;
  /** Whether this is the session that asked for the list. */
  current: boolean;
  /** Set if this is a trusted device, which `verify({ remember: true })` made. */
  trusted_device?: true;
  /** Set on the oldest of the 100 listed sessions, if the user has more. */
  has_older?: true;
}

/**
 * One or two inputs of WebAuthn's PRF (pseudo-random function) extension, or the outputs for them. The
 * extension lets a page get a secret from a passkey: the same passkey and input always give the same 32
 * bytes.
 */
export interface PrfValues<Bytes = Uint8Array> {
  first: Bytes;
  second?: Bytes;
}

/** The options of every method that creates or uses a passkey. */
export interface CeremonyOptions {
  /**
   * Fields to add to both requests of this call: the one that gets the options, and the one that sends the
   * result.
   */
  fields?: object;
  /**
   * Inputs for the PRF extension. The result has the outputs as `prf`, and the client never sends them to the
   * server.
   * @example
   * ```ts
   * const { prf } = await passkeys.login({ prf: { first: new TextEncoder().encode('notes') } });
   * ```
   */
  prf?: PrfValues<BufferSource>;
  /**
   * Inputs for any WebAuthn extension, as a browser takes them. For each extension, they replace what the
   * module's options ask for. The result has the outputs as `extensionResults`.
   * @example
   * ```ts
   * const { extensionResults } = await passkeys.login({ extensions: { largeBlob: { read: true } } });
   * ```
   */
  extensions?: ExtensionInputs;
}

/** The inputs of WebAuthn extensions, by name. A browser ignores those that it does not know. */
export interface ExtensionInputs {
  /** `support` is for a new passkey. `read` and `write` are for using one, and `write` needs `credentialId`. */
  largeBlob?: { support?: 'required' | 'preferred'; read?: boolean; write?: BufferSource };
  [name: string]: unknown;
}

/** What the browser reports for each extension. An extension that it lacks is missing here. */
export interface ExtensionResults {
  credProps?: { rk?: boolean };
  largeBlob?: { supported?: boolean; blob?: Uint8Array; written?: boolean };
  [name: string]: unknown;
}

/** The options of every method that creates a passkey. */
export interface NewPasskeyOptions extends CeremonyOptions {
  /** A name for the new passkey, such as "Laptop". */
  label?: string;
}

/** The options of every method whose passkey may create an account. */
export interface NewAccountOptions extends NewPasskeyOptions {
  /** At a sign-up, the values for the server's `checkFields`, such as consent. As JSON, they may take 1 KB. */
  signUpFields?: Record<string, unknown>;
}

/** The options of `PasskeyClient.register`. */
export interface RegisterOptions extends NewAccountOptions {
  /**
   * A token that lets a user add a passkey without signing in. It comes from a mailed link, or from
   * `PasskeyService.createEnrollment`.
   */
  enrollmentToken?: string;
  /**
   * Also signs the user in, which not every enrollment token allows. If the token does not, `true` fails with
   * `validation_failed`, and `'if-allowed'` only adds the passkey.
   * @default false
   */
  login?: boolean | 'if-allowed';
  /**
   * Asks the browser to keep the passkey on this device, and not on a phone or a security key. It changes
   * nothing if the module has `attachment: 'cross-platform'`.
   * @default false
   */
  onThisDevice?: boolean;
  /**
   * Fails if the server's options are for another user, who may have signed in since this one agreed.
   * @internal
   */
  onlyForUserHandle?: string;
}

/** What `PasskeyClient.describeEnrollment` finds out about a token. */
export interface EnrollmentInfo {
  email: string;
  name: string;
  /** Set for the link of a recovery mail. Its passkey disables the user's others, so tell them that first. */
  disablesOtherPasskeys?: true;
  /** Set for the link of a sign-up, whose passkey creates the account. Ask for your `signUpFields` then. */
  isSignUp?: true;
}

/** The options of `PasskeyClient.signUp`. */
export interface SignUpOptions extends NewAccountOptions {
  email: string;
  name?: string;
}

/** The options of `PasskeyClient.signUpWithCode`. */
export interface SignUpWithCodeOptions extends NewAccountOptions {
  /** From the result of the `signUp` that caused the mail. */
  requestToken: string;
  /** The code in that mail, in any letter case and spacing. */
  code: string;
}

/** The options of `PasskeyClient.recoverByCode`. */
export interface RecoverByCodeOptions extends NewPasskeyOptions {
  email: string;
  /** One of the user's recovery codes, in any letter case and spacing. */
  code: string;
}

/** The options of `PasskeyClient.verify`. */
export interface VerifyOptions extends CeremonyOptions {
  /**
   * The email of the user whose passkeys the browser should offer. Without it, the browser offers every
   * passkey for the site that it can find by itself (the "discoverable" ones).
   */
  email?: string;
  /** Accepts only this passkey. It is a `credential_id` from `list`, and cannot be combined with `email`. */
  credentialId?: string;
  /** Requires a PIN or biometrics, even if the module's options do not. */
  userVerification?: 'required';
  /**
   * In cookie mode, makes this browser a trusted device: it keeps the proof after it closes.
   * @default false
   */
  remember?: boolean;
}

/** The options of `PasskeyClient.login`. */
export interface LoginOptions extends VerifyOptions {
  /**
   * In cookie mode, keeps the user signed in after the browser closes.
   * @default false
   */
  remember?: boolean;
}

/** The options of `PasskeyClient.logout`. */
export interface LogoutOptions {
  /**
   * Lets this browser stay a trusted device.
   * @default false
   */
  keepDevice?: boolean;
}

/** The result of `PasskeyClient.register`. If the user was signed in, it has the fields of a login too. */
export interface RegisterResult extends Partial<LoginResult> {
  passkey: PasskeyInfo;
  /** Set if the registration also signed the user in. */
  signedIn?: true;
  /** The PRF outputs, if you asked for them and the device can produce them. */
  prf?: PrfValues;
  /** The results of extensions, if there are any. */
  extensionResults?: ExtensionResults;
}

/**
 * The result of `PasskeyClient.signUp`. If `mailSent` is true, the user must open the link in that mail. If there is a
 * `requestToken`, the mail also has a code for `signUpWithCode`.
 */
export type SignUpResult =
  { mailSent: true; requestToken?: string } | ({ mailSent: false } & RegisterResult);

/**
 * The result of `PasskeyClient.login`. If the server sets `loginResponse`, the fields are the ones it
 * returns. Give their type to the client, as in `new PasskeyClient<{ refreshToken: string }>()`.
 */
export interface LoginResult {
  user: { id: string | number; name: string; email: string };
  /** The bearer token, which the client also keeps. It is absent in cookie mode, where a cookie holds it. */
  token?: string;
  /** When the token expires, as an ISO 8601 date and time. */
  expires_at: string;
  /** Set if the passkey was not on this device, but on a phone or a security key. */
  fromAnotherDevice?: true;
  /** The PRF outputs, if you asked for them and the device can produce them. */
  prf?: PrfValues;
  /** The results of extensions, if there are any. */
  extensionResults?: ExtensionResults;
}

/** The result of `PasskeyClient.verify`. */
export interface VerifyResult {
  user: { id: string | number };
  passkey: { id: number };
  /** Shows the server that the user has used a passkey. It goes in the header `X-Passkey-Proof`. */
  proof: string;
  /** Set if the proof confirms one particular request, and works for no other. */
  single_use?: true;
  /** The PRF outputs, if you asked for them and the device can produce them. */
  prf?: PrfValues;
  /** The results of extensions, if there are any. */
  extensionResults?: ExtensionResults;
}
