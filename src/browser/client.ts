import {
  assertSupported,
  create,
  get,
  type Answer,
  type CreationOptions,
  type RequestOptions,
} from './authenticator.js';
import { inBackground, pickFromList, yieldToPrompt } from './background.js';
import { Connection } from './connection.js';
import { hasCode, readAnswer } from './errors.js';
import { signalKnown, signalUnknown, type Signals } from './signals.js';
import { sendWithStepUp } from './step-up.js';
import { passkeySupport } from './support.js';
import type * as T from './types.js';

type Signed = Answer & { options: RequestOptions };

/** Talks to `PasskeyModule`'s routes and to the browser's authenticator. */
export class PasskeyClient {
  private readonly server: Connection;

  constructor(private readonly options: T.PasskeyClientOptions = {}) {
    this.server = new Connection(options);
  }

  /** The bearer, kept in memory. `login` sets it; set it yourself after the app's own login. */
  get token(): string | undefined {
    return this.server.token;
  }

  set token(token: string | undefined) {
    this.server.token = token;
    this.server.proof = undefined;
  }

  /** Adds a passkey for the signed-in user, or for the user of an enrollment token. */
  async register(choices: T.RegisterOptions = {}): Promise<T.RegisterResult> {
    const { fields, enrollmentToken } = choices;
    assertSupported();
    yieldToPrompt();
    const options = await this.call<CreationOptions>(
      'POST',
      'register/options',
      { ...fields },
      enrollmentToken?.trim(),
    );
    return this.store(await create(options, choices), choices);
  }

  /** After a password login, lets the password manager add a passkey. It never prompts or rejects. */
  registerAutomatically(
    choices: Omit<T.RegisterOptions, 'enrollmentToken'> = {},
  ): Promise<T.RegisterResult | undefined> {
    return inBackground(undefined, async (signal) => {
      if (!(await passkeySupport()).automaticRegistration) return undefined;
      const body = { ...choices.fields, mediation: 'conditional' };
      const options = await readAnswer<CreationOptions>(await this.post('register/options', body));
      if (signal.aborted) return undefined;
      return this.store(await create(options, { ...choices, quiet: true }), choices);
    }).catch(() => undefined);
  }

  async login(choices: T.LoginOptions = {}): Promise<T.LoginResult> {
    return this.finishLogin(await this.prompt(choices), choices);
  }

  /**
   * Offers passkeys in the list of an input with `autocomplete="username webauthn"`, and signs in
   * with the one that is picked. Undefined if unsupported, aborted, or overtaken by a prompt.
   */
  async loginWithAutofill(
    choices: Omit<T.LoginOptions, 'email'> & { signal?: AbortSignal } = {},
  ): Promise<T.LoginResult | undefined> {
    const picked = await inBackground(choices.signal, async (signal) =>
      (await passkeySupport()).autofill
        ? pickFromList(() => this.requestOptions({ ...choices, email: undefined }), choices, signal)
        : undefined,
    );
    return picked && this.finishLogin(picked, choices);
  }

  /** Second factor or step-up. The proof goes along with this client's later requests. */
  async verify(choices: T.VerifyOptions = {}): Promise<T.VerifyResult> {
    return this.finishVerify(await this.prompt(choices), choices);
  }

  /** `fetch` with the token. It answers a 403 `passkey_required` with a prompt, and retries once. */
  readonly fetch = async (input: RequestInfo | URL, init?: RequestInit): Promise<Response> => {
    const request = new Request(input, init);
    // Another site gets no token, and cannot have its own choice of challenge signed.
    if (!this.server.isOwn(request)) return fetch(request);
    return sendWithStepUp(this.server, request, async (options, signal) => {
      assertSupported();
      yieldToPrompt();
      return (await this.finishVerify({ ...(await get(options, { signal })), options }, {})).proof;
    });
  };

  /**
   * An address on the server of `baseUrl`.
   * @internal
   */
  urlOf(path: string): string {
    return this.server.urlOf(path).href;
  }

  list(): Promise<T.PasskeyInfo[]> {
    return this.call('GET', '');
  }

  rename(id: number, label: string): Promise<T.PasskeyInfo> {
    return this.update(id, { label });
  }

  enable(id: number): Promise<T.PasskeyInfo> {
    return this.update(id, { enabled: true });
  }

  disable(id: number): Promise<T.PasskeyInfo> {
    return this.update(id, { enabled: false });
  }

  async remove(id: number): Promise<void> {
    // Read first: deleting the session's own passkey ends the session.
    const state = await this.signals();
    const passkey = state && (await this.list()).find((candidate) => candidate.id === id);
    await this.call('DELETE', String(id));
    if (passkey) await signalUnknown(state.rp_id, passkey.credential_id);
  }

  /** Ends the token and the proof. They are forgotten here even if the server cannot be told. */
  async logout(): Promise<void> {
    yieldToPrompt();
    try {
      await this.call('POST', 'logout', {});
    } catch (error) {
      if (!hasCode(error, 'unauthenticated')) throw error;
    } finally {
      this.token = undefined;
    }
  }

  private async call<Body>(...request: Parameters<Connection['to']>): Promise<Body> {
    return readAnswer(await this.fetch(this.server.to(...request)));
  }

  /** Unlike `call`, it never prompts. */
  private post(path: string, body: object): Promise<Response> {
    return this.server.send(this.server.to('POST', path, body));
  }

  private async update(id: number, changes: object): Promise<T.PasskeyInfo> {
    return (await this.call<T.RegisterResult>('PATCH', String(id), changes)).passkey;
  }

  private async store(
    { credential, prf }: Answer,
    { fields, label, enrollmentToken }: T.RegisterOptions,
  ): Promise<T.RegisterResult> {
    const body = { ...fields, ...credential, label };
    const stored = await this.call<T.RegisterResult>(
      'POST',
      'register',
      body,
      enrollmentToken?.trim(),
    );
    return { ...stored, prf };
  }

  private async requestOptions({ fields, email, userVerification }: T.VerifyOptions) {
    const body = { ...fields, email, user_verification: userVerification };
    const response = await this.post('verify/options', body);
    const options = await readAnswer<RequestOptions>(response);
    // CORS may hide the header, but a challenge lives at least as long as the timeout.
    const ttlMs = Number(response.headers.get('X-Passkey-Challenge-TTL') ?? options.timeout);
    return { options, ttlMs };
  }

  private async prompt(choices: T.VerifyOptions): Promise<Signed> {
    assertSupported();
    yieldToPrompt();
    const { options } = await this.requestOptions(choices);
    return { ...(await get(options, choices)), options };
  }

  private async finishLogin(signed: Signed, { fields, remember }: T.LoginOptions) {
    const login = await this.submit<T.LoginResult>('login', signed, { ...fields, remember });
    this.token = login.token;
    const state = await this.signals();
    // Only a list that holds the passkey just used is sure to be this user's, and whole.
    if (state?.credential_ids.includes(signed.credential.id)) await signalKnown(state);
    return login;
  }

  private async finishVerify(signed: Signed, { fields }: T.VerifyOptions) {
    const result = await this.submit<T.VerifyResult>('verify', signed, fields);
    if (!result.single_use) this.server.proof = result.proof;
    return result;
  }

  private async submit<Body>(path: string, { credential, prf, options }: Signed, fields?: object) {
    try {
      return {
        ...(await readAnswer<Body>(await this.post(path, { ...fields, ...credential }))),
        prf,
      };
    } catch (error) {
      if (this.options.signals && options.rpId && hasCode(error, 'unknown_credential'))
        await signalUnknown(options.rpId, credential.id);
      throw error;
    }
  }

  private async signals(): Promise<Signals | undefined> {
    if (!this.options.signals) return undefined;
    return this.call<Signals>('GET', 'signals').catch(() => undefined);
  }
}
