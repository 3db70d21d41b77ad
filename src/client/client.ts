import { finishVerify, promptForPasskey } from './authentication.js';
import { Authenticator } from './authenticator.js';
import { Connection, type RouteInput } from './connection.js';
import { isAnswerForUser, PasskeyClientError, readResponseBody } from './errors.js';
import { finishLogin, loginImmediately, loginWithAutofill, logOut } from './login.js';
import { Registration } from './registration.js';
import type { PasskeyRoute } from './routes.js';
import { signalUnknownPasskey, signalUserName, withSignals, type Signals } from './signals.js';
import { answerRefusal, callRoute, sendWithStepUp } from './step-up.js';
import type * as T from './types.js';

/**
 * Registers and uses passkeys from a web page or an app. It calls the routes of `PasskeyModule`, and the
 * browser's WebAuthn API. A method that fails throws a `PasskeyClientError`.
 *
 * `AppFields` is the type of the fields that your `loginResponse` adds to the result of a login.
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
export class PasskeyClient<AppFields = unknown> {
  /** @internal */
  readonly server: Connection;
  /** @internal */
  readonly authenticator: Authenticator;
  private readonly registration: Registration;

  constructor(options: T.PasskeyClientOptions = {}) {
    this.server = new Connection(options);
    this.authenticator = new Authenticator(options.authenticator);
    this.registration = new Registration(this.server, this.authenticator);
  }

  /**
   * The bearer token that the client sends with its requests, and keeps in `tokenStorage`. `login` sets it,
   * and you can set it yourself after your app's own login. Setting it also forgets the proof from `verify`,
   * which `renewToken` keeps.
   */
  get token(): string | undefined {
    this.server.session.catchUp();
    return this.server.session.token;
  }

  set token(token: string | undefined) {
    const { session } = this.server;
    void (token ? session.start(token, { signedIn: true }) : session.end(false));
  }

  /** Takes the new access token after your app has refreshed its login. The user's proof stays. */
  renewToken(token: string): void {
    if (token) this.server.session.renew(token);
    else throw new TypeError('renewToken needs the new access token.');
  }

  /** Asks the server whether it knows who the user is, by the token or by a cookie. It never prompts. */
  async isSignedIn(): Promise<boolean> {
    const { session } = this.server;
    const { response, sentAs } = await this.server.sendToRoute(
      this.server.createRequest('GET /signals'),
    );
    const isSignedIn = await isAnswerForUser(response);
    if (sentAs.login === session.login) session.pageHasUser = isSignedIn;
    return isSignedIn;
  }

  /**
   * Calls `listener` after each login, when you set `token`, and when the client finds another token in
   * `tokenStorage`. It also hears of a logout in any tab, before the server has answered, and of another tab's
   * login in cookie mode. It returns a function that ends the listening.
   *
   * @example
   * ```ts
   * passkeys.onSessionChange(({ signedIn }) => {
   *   if (!signedIn) accountPanel.replaceChildren();
   * });
   * ```
   */
  onSessionChange(listener: (change: T.SessionChange) => void): () => void {
    return this.server.session.listen(listener);
  }

  /**
   * Prompts the user to create a passkey, and registers it for the signed-in user, or for the user of
   * `enrollmentToken`.
   */
  register(choices: T.RegisterOptions = {}): Promise<T.RegisterResult & Partial<AppFields>> {
    return this.registration.register(choices) as Promise<T.RegisterResult & Partial<AppFields>>;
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
  registerAutomatically(choices: T.NewPasskeyOptions = {}): Promise<T.RegisterResult | undefined> {
    return this.registration.registerAutomatically(choices);
  }

  /**
   * Starts an account. If the server has a mailer, it mails a link with which the user goes on. Otherwise
   * this prompts the user to create a passkey, and signs them in.
   */
  signUp(choices: T.SignUpOptions): Promise<T.SignUpResult & Partial<AppFields>> {
    return this.registration.signUp(choices);
  }

  /**
   * Checks the code from the sign-up mail, prompts the user to create a passkey, and signs them in. The code stays
   * valid if the user closes the prompt.
   */
  signUpWithCode({
    requestToken,
    code,
    ...choices
  }: T.SignUpWithCodeOptions): Promise<T.RegisterResult & Partial<AppFields>> {
    const body = { request_token: requestToken, code };
    return this.registration.registerWithCode('POST /signup/code', body, choices) as Promise<
      T.RegisterResult & Partial<AppFields>
    >;
  }

  /** Asks the server to mail a recovery link. It resolves in the same way if the email has no account. */
  async recoverByMail({ email, fields }: { email: string; fields?: object }): Promise<void> {
    await readResponseBody(await this.server.call('POST /recover', { ...fields, email }));
  }

  /**
   * Checks a recovery code, prompts the user to create a new passkey, and signs them in. The code stays valid
   * if the user closes the prompt.
   */
  recoverByCode(choices: T.RecoverByCodeOptions): Promise<T.RegisterResult & Partial<AppFields>> {
    const { email, code, ...others } = choices;
    return this.registration.registerWithCode(
      'POST /recover/code',
      { email, code },
      others,
    ) as Promise<T.RegisterResult & Partial<AppFields>>;
  }

  /**
   * Tells which account an enrollment token is for, without using the token up. Show that to the user before
   * you call `register`, because the link may have come from a stranger.
   */
  async describeEnrollment(enrollmentToken: string): Promise<T.EnrollmentInfo> {
    const { options, tokenKind } = await this.registration.fetchCreationOptions({
      enrollmentToken,
    });
    const { name: email, displayName: name } = options.user;
    return {
      email,
      name,
      ...(tokenKind === 'recovery-by-mail' && { disablesOtherPasskeys: true }),
      ...(tokenKind === 'sign-up' && { isSignUp: true }),
    };
  }

  /** Prompts for a passkey, and signs the user in. The client keeps the token for its later requests. */
  async login(choices: T.LoginOptions = {}): Promise<T.LoginResult & AppFields> {
    const signed = await promptForPasskey(this, choices);
    return finishLogin(this, signed, choices) as Promise<T.LoginResult & AppFields>;
  }

  /**
   * Offers passkeys in the autofill list of an `<input autocomplete="username webauthn">`, and signs the user
   * in when they pick one. It resolves to `undefined` if the browser has no passkey autofill, if you abort
   * `signal`, or if another call opens a prompt. It rejects only after the user has picked a passkey.
   *
   * @example
   * ```ts
   * const login = await passkeys.loginWithAutofill();
   * if (login) location.assign('/home');
   * ```
   */
  loginWithAutofill(
    choices: Omit<T.LoginOptions, 'email'> & { signal?: AbortSignal } = {},
  ): Promise<(T.LoginResult & AppFields) | undefined> {
    return loginWithAutofill(this, choices) as Promise<T.LoginResult & AppFields>;
  }

  /**
   * Signs the user in if this device has a passkey for the site at hand, and otherwise shows nothing. Call it
   * in a click handler. It resolves to `undefined` if there is no such passkey, if the user closes the prompt,
   * or if the browser lacks the feature, which WebAuthn calls immediate mediation.
   *
   * @example
   * ```ts
   * const login = await passkeys.loginImmediately();
   * if (!login) location.assign('/login');
   * ```
   */
  loginImmediately(
    choices: Omit<T.LoginOptions, 'email' | 'credentialId'> = {},
  ): Promise<(T.LoginResult & AppFields) | undefined> {
    return loginImmediately(this, choices) as Promise<T.LoginResult & AppFields>;
  }

  /**
   * Prompts for a passkey, and gets a proof that the user has used it. Use it as a second factor after your
   * own login, or before a sensitive action. The client sends the proof with its later requests.
   */
  async verify(choices: T.VerifyOptions = {}): Promise<T.VerifyResult> {
    return finishVerify(this.server, await promptForPasskey(this, choices), choices);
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
    const request = this.server.createAppRequest(input, init);
    // Another site must not get the token. It also must not get a prompt by responding with a 403, because
    // the user would then sign a challenge that the other site chose.
    if (!this.server.isForOwnServer(request)) return fetch(request);
    return sendWithStepUp(this, this.server.send, request);
  };

  /**
   * Returns the headers that `fetch` would add: the token, the proof, and those of the option `headers`. Use
   * them with another HTTP client, and only for your own API.
   */
  headers(): Promise<Record<string, string>> {
    return this.server.headersFor();
  }

  /**
   * Answers a refusal that another HTTP client got from your own API. Pass the parsed body of the 403, a
   * GraphQL error, or a GraphQL result. It prompts for a passkey, and resolves to the headers with which to
   * send the same request again. It resolves to `undefined` for anything that a passkey cannot answer.
   *
   * @example
   * ```ts
   * const headers = await passkeys.answer(await response.json());
   * if (headers) response = await fetch('/vault', { headers });
   * ```
   */
  answer(refusal: unknown): Promise<Record<string, string> | undefined> {
    return answerRefusal(this, refusal);
  }

  /**
   * Returns the email of the signed-in user, or their name or id if they have no email.
   * @internal
   */
  async accountName(): Promise<string> {
    return (await this.callRoute<Signals>('GET /signals')).name;
  }

  /** Returns the passkeys of the signed-in user. */
  list(): Promise<T.PasskeyInfo[]> {
    return this.callRoute('GET /');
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
    let signalDeletion: (() => void) | undefined;
    await withSignals(this.server, async () => {
      const [{ rp_id: rpId }, passkeys] = await Promise.all([
        this.callRoute<Signals>('GET /signals'),
        this.list(),
      ]);
      const passkey = passkeys.find((candidate) => candidate.id === id);
      signalDeletion = passkey && signalUnknownPasskey.bind(undefined, rpId, passkey.credential_id);
    });
    await this.callRoute('DELETE /:id', { id });
    signalDeletion?.();
  }

  /** Makes new recovery codes, and voids the earlier ones. It prompts for a passkey if the server asks. */
  async createRecoveryCodes(): Promise<string[]> {
    return (await this.callRoute<{ codes: string[] }>('POST /recovery-codes', { body: {} })).codes;
  }

  /** Returns how many unused recovery codes the signed-in user has. */
  async countRecoveryCodes(): Promise<number> {
    return (await this.callRoute<{ remaining: number }>('GET /recovery-codes')).remaining;
  }

  /** Returns the sessions and trusted devices of the signed-in user, newest first. */
  listSessions(): Promise<T.SessionInfo[]> {
    return this.callRoute('GET /sessions');
  }

  /** Ends a session or a trusted device. It prompts for a passkey if the server asks for one. */
  async endSession(id: string): Promise<void> {
    // A browser drops an empty id, or ".", from the path. That would be the route that ends all others.
    if (/^\.*$/.test(id))
      throw new PasskeyClientError('session_not_found', 'This is not the id of a session.');
    await this.callRoute('DELETE /sessions/:id', { id });
  }

  /** Ends all sessions but this one. It prompts for a passkey if the server asks for one. */
  async endOtherSessions(): Promise<void> {
    await this.callRoute('DELETE /sessions');
  }

  /**
   * Puts everyone else out of the account. It disables every passkey but the one that the user used last, and
   * ends all sessions, trusted devices and recovery codes. It prompts for a passkey unless one was used in
   * the last five minutes. The client then forgets its token and its proof, and the user must sign in again.
   */
  async lockDown(): Promise<void> {
    await this.callRoute('POST /lock-down', { body: {} });
    await this.server.session.end(true);
  }

  /**
   * Asks the server to mail a link to a new email. Nothing changes until `confirmEmail` gets that link's token. It
   * prompts for a passkey unless one was used in the last five minutes.
   */
  async changeEmail(email: string): Promise<void> {
    await this.callRoute('POST /email', { body: { email } });
  }

  /** Changes the signed-in user's email, with the token of that link. It tells the password manager the new name. */
  async confirmEmail(token: string): Promise<void> {
    await this.callRoute('POST /email/confirm', { body: { token } });
    const signalName = async () => {
      signalUserName(await this.callRoute('GET /signals'));
    };
    await withSignals(this.server, signalName, true);
  }

  /**
   * Deletes the signed-in user's account, and tells the password manager to forget their passkeys. It prompts for a
   * passkey unless one was used in the last five minutes. The client then forgets its token and its proof.
   */
  async deleteAccount(): Promise<void> {
    let known: Signals | undefined;
    const readIds = async () => {
      known = await this.callRoute('GET /signals');
    };
    await withSignals(this.server, readIds, true);
    await this.callRoute('DELETE /account');
    for (const id of known?.credential_ids ?? []) signalUnknownPasskey(known?.rp_id ?? '', id);
    await this.server.session.end(true);
  }

  /**
   * Signs the user out. The clients in all tabs forget their tokens and proofs at once. It then rejects if the
   * server could not end the session, so tell the user, and let them try again.
   */
  async logout({ keepDevice }: T.LogoutOptions = {}): Promise<void> {
    await logOut(this.server, keepDevice);
  }

  /** @internal */
  callRoute<Body>(route: PasskeyRoute, input?: RouteInput): Promise<Body> {
    return callRoute(this, route, input);
  }

  private async update(id: number, changes: object): Promise<T.PasskeyInfo> {
    return (await this.callRoute<T.RegisterResult>('PATCH /:id', { id, body: changes })).passkey;
  }
}
