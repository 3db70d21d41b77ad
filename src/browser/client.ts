import {
  assertSupported,
  createCredential,
  getAssertion,
  type AuthenticatorResult,
  type CreationOptions,
  type RequestOptions,
  type SignedChallenge,
} from './authenticator.js';
import {
  abortBackgroundRequest,
  pickFromAutofillList,
  runAsBackgroundRequest,
} from './background.js';
import { Connection } from './connection.js';
import { hasCode, readResponseBody } from './errors.js';
import { signalKnownPasskeys, signalUnknownPasskey, type Signals } from './signals.js';
import { sendWithStepUp } from './step-up.js';
import { passkeySupport } from './support.js';
import type * as T from './types.js';

/**
 * Registers and uses passkeys from a web page. It calls the routes of `PasskeyModule`, and the browser's
 * WebAuthn API. A method that fails throws a `PasskeyClientError`.
 *
 * @example
 * ```ts
 * const passkeys = new PasskeyClient();
 *
 * passkeys.token = jwt; // after your own login
 * await passkeys.register({ label: 'Laptop' });
 *
 * await passkeys.login(); // the client keeps the token
 * await passkeys.fetch('/vault');
 * ```
 */
export class PasskeyClient {
  private readonly server: Connection;

  constructor(private readonly options: T.PasskeyClientOptions = {}) {
    this.server = new Connection(options);
  }

  /**
   * The bearer token that the client sends with its requests. It is kept only in memory. `login` sets it, and
   * you can set it yourself after your app's own login. Setting it also forgets the proof from `verify`.
   */
  get token(): string | undefined {
    return this.server.token;
  }

  set token(token: string | undefined) {
    this.server.token = token;
    this.server.proof = undefined;
  }

  /**
   * Prompts the user to create a passkey, and registers it for the signed-in user, or for the user of
   * `enrollmentToken`.
   */
  async register(choices: T.RegisterOptions = {}): Promise<T.RegisterResult> {
    const { fields, enrollmentToken } = choices;
    assertSupported();
    abortBackgroundRequest();
    const options = await this.callRoute<CreationOptions>(
      'POST',
      'register/options',
      { ...fields },
      enrollmentToken?.trim(),
    );
    return this.finishRegistration(await createCredential(options, choices), choices);
  }

  /**
   * Lets the password manager add a passkey without a prompt. Call it after a password login, and do not
   * await it, because the browser may keep it waiting. It never rejects, and resolves to `undefined` if no
   * passkey was added.
   *
   * @example
   * ```ts
   * passkeys.token = jwt; // from the password login
   * void passkeys.registerAutomatically();
   * ```
   */
  registerAutomatically(
    choices: Omit<T.RegisterOptions, 'enrollmentToken'> = {},
  ): Promise<T.RegisterResult | undefined> {
    return runAsBackgroundRequest(undefined, async (signal) => {
      if (!(await passkeySupport()).automaticRegistration) return undefined;
      const body = { ...choices.fields, mediation: 'conditional' };
      const response = await this.postWithoutPrompt('register/options', body);
      const options = await readResponseBody<CreationOptions>(response);
      if (signal.aborted) return undefined;
      const created = await createCredential(options, { ...choices, quiet: true });
      return this.finishRegistration(created, choices);
    }).catch(() => undefined);
  }

  /** Prompts for a passkey, and signs the user in. The client keeps the token for its later requests. */
  async login(choices: T.LoginOptions = {}): Promise<T.LoginResult> {
    return this.finishLogin(await this.promptForPasskey(choices), choices);
  }

  /**
   * Offers passkeys in the autofill list of an `<input autocomplete="username webauthn">`, and signs the user
   * in when they pick one. It resolves to `undefined` if the browser has no passkey autofill, if you abort
   * `signal`, or if another call opens a prompt.
   *
   * @example
   * ```ts
   * const login = await passkeys.loginWithAutofill();
   * if (login) location.assign('/home');
   * ```
   */
  async loginWithAutofill(
    choices: Omit<T.LoginOptions, 'email'> & { signal?: AbortSignal } = {},
  ): Promise<T.LoginResult | undefined> {
    const picked = await runAsBackgroundRequest(choices.signal, async (signal) =>
      (await passkeySupport()).autofill
        ? pickFromAutofillList(
            () => this.fetchRequestOptions({ ...choices, email: undefined }),
            choices,
            signal,
          )
        : undefined,
    );
    return picked && this.finishLogin(picked, choices);
  }

  /**
   * Prompts for a passkey, and gets a proof that the user has used it. Use it as a second factor after your
   * own login, or before a sensitive action. The client sends the proof with its later requests.
   */
  async verify(choices: T.VerifyOptions = {}): Promise<T.VerifyResult> {
    return this.finishVerify(await this.promptForPasskey(choices), choices);
  }

  /**
   * Calls `fetch` with the token and the proof. If the route responds with 403 `passkey_required`, it prompts
   * for a passkey and retries once. For any origin other than that of `baseUrl`, it is a plain `fetch`.
   *
   * @example
   * ```ts
   * const response = await passkeys.fetch('/vault');
   * ```
   */
  readonly fetch = async (input: RequestInfo | URL, init?: RequestInit): Promise<Response> => {
    const request = new Request(input, init);
    // Another site must not get the token. It also must not get a prompt by responding with a 403, because
    // the user would then sign a challenge that the other site chose.
    if (!this.server.isForOwnServer(request)) return fetch(request);
    return sendWithStepUp(this.server, request, async (options, signal) => {
      assertSupported();
      abortBackgroundRequest();
      const signed = { ...(await getAssertion(options, { signal })), options };
      return (await this.finishVerify(signed, {})).proof;
    });
  };

  /**
   * Resolves a path against `baseUrl`, and returns the full address.
   * @internal
   */
  urlOf(path: string): string {
    return this.server.urlOf(path).href;
  }

  /** Returns the passkeys of the signed-in user. */
  list(): Promise<T.PasskeyInfo[]> {
    return this.callRoute('GET', '');
  }

  /** Changes the label of a passkey. `id` is the `id` that `list` returns. */
  rename(id: number, label: string): Promise<T.PasskeyInfo> {
    return this.update(id, { label });
  }

  /** Lets a disabled passkey be used again. It prompts for a passkey if the server asks for one. */
  enable(id: number): Promise<T.PasskeyInfo> {
    return this.update(id, { enabled: true });
  }

  /** Stops a passkey from being used, but keeps it. It prompts for a passkey if the server asks for one. */
  disable(id: number): Promise<T.PasskeyInfo> {
    return this.update(id, { enabled: false });
  }

  /** Deletes a passkey. It prompts for a passkey if the server asks for one. */
  async remove(id: number): Promise<void> {
    // `signalUnknownPasskey` needs data from the server, which must be read before the deletion. If the user
    // signed in with this passkey, deleting it ends their session, and later requests would fail.
    const signals = await this.fetchSignals();
    const passkey = signals && (await this.list()).find((candidate) => candidate.id === id);
    await this.callRoute('DELETE', String(id));
    if (passkey) await signalUnknownPasskey(signals.rp_id, passkey.credential_id);
  }

  /** Ends the token and the proof on the server. The client forgets both, even if that request fails. */
  async logout(): Promise<void> {
    abortBackgroundRequest();
    try {
      await this.callRoute('POST', 'logout', {});
    } catch (error) {
      if (!hasCode(error, 'unauthenticated')) throw error;
    } finally {
      this.token = undefined;
    }
  }

  /** Calls one of the module's routes, and prompts for a passkey if the route asks for one. */
  private async callRoute<Body>(
    ...request: Parameters<Connection['createRequest']>
  ): Promise<Body> {
    return readResponseBody(await this.fetch(this.server.createRequest(...request)));
  }

  private postWithoutPrompt(path: string, body: object): Promise<Response> {
    return this.server.send(this.server.createRequest('POST', path, body));
  }

  private async update(id: number, changes: object): Promise<T.PasskeyInfo> {
    return (await this.callRoute<T.RegisterResult>('PATCH', String(id), changes)).passkey;
  }

  private async finishRegistration(
    { credential, prf }: AuthenticatorResult,
    { fields, label, enrollmentToken }: T.RegisterOptions,
  ): Promise<T.RegisterResult> {
    const body = { ...fields, ...credential, label };
    const stored = await this.callRoute<T.RegisterResult>(
      'POST',
      'register',
      body,
      enrollmentToken?.trim(),
    );
    return { ...stored, prf };
  }

  private async fetchRequestOptions({ fields, email, userVerification }: T.VerifyOptions) {
    const body = { ...fields, email, user_verification: userVerification };
    const response = await this.postWithoutPrompt('verify/options', body);
    const options = await readResponseBody<RequestOptions>(response);
    // CORS settings may hide this header. The timeout is a safe replacement, because the server keeps a
    // challenge valid for at least that long.
    const ttlMs = Number(response.headers.get('X-Passkey-Challenge-TTL') ?? options.timeout);
    return { options, ttlMs };
  }

  private async promptForPasskey(choices: T.VerifyOptions): Promise<SignedChallenge> {
    assertSupported();
    abortBackgroundRequest();
    const { options } = await this.fetchRequestOptions(choices);
    return { ...(await getAssertion(options, choices)), options };
  }

  private async finishLogin(signed: SignedChallenge, { fields, remember }: T.LoginOptions) {
    const login = await this.submitAssertion<T.LoginResult>('login', signed, {
      ...fields,
      remember,
    });
    this.token = login.token;
    const signals = await this.fetchSignals();
    // The password manager deletes the passkeys that are missing from the list. So send the list only if it
    // has the passkey that was just used. Otherwise it may be incomplete, or belong to another user.
    if (signals?.credential_ids.includes(signed.credential.id)) await signalKnownPasskeys(signals);
    return login;
  }

  private async finishVerify(signed: SignedChallenge, { fields }: T.VerifyOptions) {
    const result = await this.submitAssertion<T.VerifyResult>('verify', signed, fields);
    if (!result.single_use) this.server.proof = result.proof;
    return result;
  }

  private async submitAssertion<Body>(
    path: string,
    { credential, prf, options }: SignedChallenge,
    fields?: object,
  ) {
    try {
      const response = await this.postWithoutPrompt(path, { ...fields, ...credential });
      return { ...(await readResponseBody<Body>(response)), prf };
    } catch (error) {
      if (this.options.signals && options.rpId && hasCode(error, 'unknown_credential'))
        await signalUnknownPasskey(options.rpId, credential.id);
      throw error;
    }
  }

  private async fetchSignals(): Promise<Signals | undefined> {
    if (!this.options.signals) return undefined;
    return this.callRoute<Signals>('GET', 'signals').catch(() => undefined);
  }
}
