import type { Authenticator, RequestOptions, SignedChallenge } from './authenticator.js';
import { pickFromAutofillList } from './autofill-list.js';
import type { Connection, RouteInput } from './connection.js';
import { rememberIfOnThisDevice } from './device-memory.js';
import { cancelledByLogout, hasCode, readResponseBody } from './errors.js';
import { abortOpenRequest, runInBackground } from './open-request.js';
import type { PasskeyRoute } from './routes.js';
import { signalKnownPasskeys, signalUnknownPasskey, type Signals } from './signals.js';
import { answerRefusal, sendWithStepUp } from './step-up.js';
import type * as T from './types.js';

/**
 * The data for a signal is worth a short wait. After a login the page may move on, which cancels the request, and
 * a deletion may end the session that the request needs.
 */
const WAIT_FOR_SIGNALS_MS = 500;

/**
 * The part of `PasskeyClient` that uses a passkey: to sign in, to get a proof, or because a route asks for
 * one. `PasskeyClient` describes the methods that have the same name there.
 */
export class Authentication {
  constructor(
    private readonly server: Connection,
    private readonly authenticator: Authenticator,
    private readonly options: T.PasskeyClientOptions,
  ) {}

  async login(choices: T.LoginOptions): Promise<T.LoginResult> {
    return this.finishLogin(await this.promptForPasskey(choices), choices);
  }

  async loginWithAutofill({
    signal: callerSignal,
    ...choices
  }: T.LoginOptions & { signal?: AbortSignal }): Promise<T.LoginResult | undefined> {
    const picked = await runInBackground(callerSignal, async (signal) =>
      (await this.authenticator.has('autofill'))
        ? pickFromAutofillList(
            () => this.fetchRequestOptions(forAnyPasskey(choices)),
            (options, signal) =>
              this.authenticator.getAssertion(options, {
                ...choices,
                mediation: 'conditional',
                signal,
              }),
            signal,
          )
        : undefined,
    );
    return picked && this.finishLogin(picked, choices);
  }

  async loginImmediately(choices: T.LoginOptions): Promise<T.LoginResult | undefined> {
    if (!(await this.authenticator.has('immediateLogin'))) return undefined;
    const picked = await this.promptForPasskey(forAnyPasskey(choices), 'immediate').catch(
      (error: unknown) => {
        if (!hasCode(error, 'cancelled')) throw error;
      },
    );
    return picked ? this.finishLogin(picked, choices) : undefined;
  }

  async verify(choices: T.VerifyOptions): Promise<T.VerifyResult> {
    return this.finishVerify(await this.promptForPasskey(choices), choices);
  }

  async fetch(request: Request): Promise<Response> {
    // Another site must not get the token. It also must not get a prompt by responding with a 403, because
    // the user would then sign a challenge that the other site chose.
    if (!this.server.isForOwnServer(request)) return fetch(request);
    return sendWithStepUp(this.server, this.server.send, request, this.getProof);
  }

  answer(refusal: unknown): Promise<Record<string, string> | undefined> {
    return answerRefusal(this.server, refusal, this.getProof);
  }

  /**
   * Calls one of the module's routes for the signed-in user, and prompts for a passkey if the route asks for one.
   * An answer that comes after a logout is dropped, because the next person may be at the screen.
   */
  async callRoute<Body>(route: PasskeyRoute, input?: RouteInput): Promise<Body> {
    const { server } = this;
    const assertSameSession = server.session.checkpoint();
    const request = server.createRequest(route, input);
    const response = await sendWithStepUp(server, server.sendToRoute, request, this.getProof);
    const body = await readResponseBody<Body>(response);
    assertSameSession();
    server.session.pageHasUser = true;
    return body;
  }

  /**
   * Keeps the token of a new session. `credentialId` is that of the passkey which opened the session. If the user
   * has signed out while the answer was on its way, it ends the session instead, and returns false.
   */
  async startSession(
    { token, user }: Partial<T.LoginResult>,
    credentialId: string,
    hasLoggedOut: () => boolean,
  ): Promise<boolean> {
    if (hasLoggedOut()) {
      await this.server.call('POST /logout', {}, { token }).catch(() => undefined);
      return false;
    }
    await this.server.session.start(token, { signedIn: true, user });
    // The password manager deletes the passkeys that are missing from the list. So send the list only if it
    // has the passkey that was just used. Otherwise it may be incomplete, or belong to another user.
    await this.withSignals(async () => {
      const signals = await this.callRoute<Signals>('GET /signals');
      if (signals.credential_ids.includes(credentialId)) signalKnownPasskeys(signals);
    });
    return true;
  }

  /** Runs `work` if the option `signals` is on. It ignores a failure, and waits only a moment for the server. */
  withSignals(work: () => Promise<void>): Promise<unknown> | undefined {
    if (!this.options.signals) return undefined;
    return new Promise((goOn) => {
      setTimeout(goOn, WAIT_FOR_SIGNALS_MS);
      work().then(goOn, goOn);
    });
  }

  private readonly getProof = async (options: RequestOptions, signal?: AbortSignal) => {
    this.authenticator.assertSupported();
    const assertSameSession = this.server.session.checkpoint();
    const signed = await this.authenticator.getAssertion(options, { signal });
    assertSameSession();
    return (await this.finishVerify(signed, {})).proof;
  };

  private async fetchRequestOptions(choices: T.VerifyOptions) {
    const { fields, email, credentialId, userVerification } = choices;
    const body = {
      ...fields,
      email,
      ...(credentialId && { credential_id: credentialId }),
      user_verification: userVerification,
    };
    const response = await this.server.call('POST /verify/options', body);
    const options = await readResponseBody<RequestOptions>(response);
    // CORS settings may hide this header. The timeout is a safe replacement, because the server keeps a
    // challenge valid for at least that long.
    const ttlMs = Number(response.headers.get('X-Passkey-Challenge-TTL') ?? options.timeout);
    return { options, ttlMs };
  }

  private async promptForPasskey(
    choices: T.VerifyOptions,
    mediation?: 'immediate',
  ): Promise<SignedChallenge> {
    this.authenticator.assertSupported();
    abortOpenRequest('background');
    const hasLoggedOut = this.server.session.watchForLogout();
    const { options } = await this.fetchRequestOptions(choices);
    if (hasLoggedOut()) throw cancelledByLogout();
    const signed = await this.authenticator.getAssertion(options, { ...choices, mediation });
    if (hasLoggedOut()) throw cancelledByLogout();
    return signed;
  }

  private async finishLogin(
    signed: SignedChallenge,
    choices: T.LoginOptions,
  ): Promise<T.LoginResult> {
    const hasLoggedOut = this.server.session.watchForLogout();
    const login = await this.submitAssertion<T.LoginResult>('POST /login', signed, choices);
    if (!(await this.startSession(login, signed.credential.id, hasLoggedOut)))
      throw cancelledByLogout();
    const isFromAnotherDevice = signed.credential.authenticatorAttachment === 'cross-platform';
    return { ...login, ...(isFromAnotherDevice && { fromAnotherDevice: true }) };
  }

  private async finishVerify(signed: SignedChallenge, choices: T.VerifyOptions) {
    const assertSameSession = this.server.session.checkpoint();
    const result = await this.submitAssertion<T.VerifyResult>('POST /verify', signed, choices);
    assertSameSession();
    if (!result.single_use) this.server.session.proof = result.proof;
    return result;
  }

  private async submitAssertion<Body>(
    route: PasskeyRoute,
    { credential, results, options }: SignedChallenge,
    { fields, remember }: T.VerifyOptions,
  ) {
    try {
      const response = await this.server.call(route, { ...fields, remember, ...credential });
      const body = await readResponseBody<Body>(response);
      rememberIfOnThisDevice(credential);
      return { ...body, ...results };
    } catch (error) {
      if (this.options.signals && options.rpId && hasCode(error, 'unknown_credential'))
        signalUnknownPasskey(options.rpId, credential.id);
      throw error;
    }
  }
}

/** Autofill and immediate mediation take no list of passkeys, so their options must name no user. */
function forAnyPasskey(choices: T.LoginOptions): T.LoginOptions {
  return { ...choices, email: undefined, credentialId: undefined };
}
