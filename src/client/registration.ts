import type { ClientParts } from './authentication.js';
import type { Authenticator, AuthenticatorResult, CreationOptions } from './authenticator.js';
import type { Connection } from './connection.js';
import { isRemembered, privateName, rememberIfOnThisDevice } from './device-memory.js';
import {
  cancelledByLogout,
  hasCode,
  isInvalidField,
  PasskeyClientError,
  readResponseBody,
} from './errors.js';
import { startSession } from './login.js';
import { abortOpenRequest, runInBackground } from './open-request.js';
import type { PasskeyRoute } from './routes.js';
import { callRoute } from './step-up.js';
import type * as T from './types.js';
import { readNote, writeNote } from './web-storage.js';

interface HowToSendToken {
  /** Defaults for the body that has the enrollment token. An app's own controller might refuse them. */
  defaults?: object;
  /** An earlier answer has shown that the server reads only a bearer token. */
  isBearerNeeded?: boolean;
}

/**
 * The part of `PasskeyClient` that creates a passkey. `PasskeyClient` describes the methods that have the
 * same name there.
 */
export class Registration implements ClientParts {
  /**
   * A passkey that the device has made for an enrollment token, and that the server may not have got. The next attempt
   * sends it again. A second prompt would leave a twin on the device that can never sign in.
   */
  private unsent?: { account: string; created: AuthenticatorResult };
  /** The token of a sign-up that has not succeeded yet. For a reload it is in `sessionStorage` too. */
  private signUpToken?: string;

  constructor(
    readonly server: Connection,
    readonly authenticator: Authenticator,
  ) {}

  /** `hasLoggedOut` comes from a caller whose own first step has already waited for the server. */
  async register(
    choices: T.RegisterOptions & { isFromSignUp?: true },
    hasLoggedOut = this.server.session.watchForLogout(),
  ): Promise<T.RegisterResult> {
    this.authenticator.assertSupported();
    abortOpenRequest('background');
    const { options: fromServer, tokenKind } = await this.fetchCreationOptions(choices, true);
    if (hasLoggedOut()) throw cancelledByLogout();
    if (choices.onlyForUserHandle && choices.onlyForUserHandle !== fromServer.user.id)
      throw new PasskeyClientError(
        'unauthenticated',
        'Another user has signed in since the offer.',
      );
    // Only the module's own `/signup` makes such a token, so an app's controller never gets `earlier_token`.
    if (tokenKind === 'sign-up' && choices.isFromSignUp)
      this.keepSignUpToken(choices.enrollmentToken);
    const options = choices.onThisDevice ? forThisDevice(fromServer) : fromServer;
    const account = options.user.name;
    const finish = (created: AuthenticatorResult) =>
      this.finish(created, choices, hasLoggedOut, !tokenKind).catch((error: unknown) => {
        if (tokenKind && hasCode(error, 'network', 'server_error', 'rate_limited'))
          this.unsent = { account, created };
        throw error;
      });

    const { unsent } = this;
    this.unsent = undefined;
    if (tokenKind && unsent?.account === account) {
      try {
        return await finish(unsent.created);
      } catch (error) {
        if (!hasCode(error, 'challenge_expired', 'challenge_invalid', 'challenge_used'))
          throw error;
      }
    }
    return finish(await this.authenticator.createCredential(options, choices));
  }

  registerAutomatically(choices: T.NewPasskeyOptions): Promise<T.RegisterResult | undefined> {
    return runInBackground(undefined, async (signal) => {
      if (!(await this.authenticator.has('automaticRegistration'))) return undefined;
      const body = { ...choices.fields, mediation: 'conditional' };
      const response = await this.server.call('POST /register/options', body);
      const options = await readResponseBody<CreationOptions>(response);
      // This is the note that `PasskeyOffer.decline` leaves.
      if (isRemembered(await privateName(this.server.urlOf('/'), options.user.id)))
        return undefined;
      const created = await this.authenticator.createCredential(options, {
        ...choices,
        mediation: 'conditional',
        signal,
      });
      return this.finish(created, choices, () => signal.aborted);
    });
  }

  async signUp(choices: T.SignUpOptions): Promise<T.SignUpResult> {
    const hasLoggedOut = this.server.session.watchForLogout();
    const { enrollment_token: enrollmentToken, request_token: requestToken } =
      await this.askForToken('POST /signup', {
        ...fieldsOf(choices),
        email: choices.email,
        name: choices.name,
        // With this, the new passkey overwrites any that a failed attempt has left on the device.
        earlier_token: this.signUpToken ?? readNote('sessionStorage', this.signUpKey),
      });
    if (!enrollmentToken) return { mailSent: true, ...(requestToken && { requestToken }) };
    const result = await this.register(
      { ...choices, enrollmentToken, login: 'if-allowed', isFromSignUp: true },
      hasLoggedOut,
    );
    this.keepSignUpToken(undefined);
    return { ...result, mailSent: false };
  }

  /** Gets an enrollment token for the code in `body`, and registers a passkey with it. */
  async registerWithCode(
    route: 'POST /recover/code' | 'POST /signup/code',
    body: object,
    choices: T.NewAccountOptions,
  ): Promise<T.RegisterResult> {
    const hasLoggedOut = this.server.session.watchForLogout();
    const answer = await this.askForToken(route, { ...choices.fields, ...body });
    const enrollmentToken = answer.enrollment_token;
    return this.register({ ...choices, enrollmentToken, login: 'if-allowed' }, hasLoggedOut);
  }

  /** Before a prompt, a sign-up must have its fields checked even if it has none. The device would keep a refused passkey. */
  async fetchCreationOptions(choices: T.RegisterOptions, willPrompt = false) {
    const { body, tokenKind } = await this.callAsRegistrant(
      'POST /register/options',
      fieldsOf(choices),
      choices,
      { defaults: willPrompt ? { fields: {} } : {} },
    );
    return { options: body as CreationOptions, tokenKind };
  }

  private async callAsRegistrant(
    route: 'POST /register/options' | 'POST /register',
    body: object,
    { enrollmentToken }: T.RegisterOptions,
    howToSend: HowToSendToken,
  ): Promise<{ body: unknown; tokenKind?: string }> {
    const token = enrollmentToken?.trim();
    if (token) return callWithEnrollmentToken(this.server, route, body, token, howToSend);
    return { body: await callRoute(this, route, { body }) };
  }

  private keepSignUpToken(token: string | undefined): void {
    this.signUpToken = token;
    writeNote('sessionStorage', this.signUpKey, token);
  }

  private get signUpKey(): string {
    return `nestjs-passkey:sign-up:${this.server.urlOf('/')}`;
  }

  /** The answer has no enrollment token if the server sends that by mail instead. */
  private async askForToken(route: PasskeyRoute, body: object) {
    const response = await this.server.call(route, body);
    return readResponseBody<{ enrollment_token?: string; request_token?: string }>(response);
  }

  private async finish(
    created: AuthenticatorResult,
    choices: T.RegisterOptions,
    hasLoggedOut: () => boolean,
    isBearerNeeded?: boolean,
  ): Promise<T.RegisterResult> {
    if (hasLoggedOut()) throw cancelledByLogout();
    const { credential, results } = created;
    const { label, login } = choices;
    const body = { ...fieldsOf(choices), ...credential, label, ...(login && { login: true }) };
    let result: T.RegisterResult;
    try {
      result = (await this.callAsRegistrant('POST /register', body, choices, { isBearerNeeded }))
        .body as T.RegisterResult;
    } catch (error) {
      // The server refuses `login` before it spends the challenge, so the user needs no second prompt.
      if (login === 'if-allowed' && isInvalidField(error, 'login'))
        return this.finish(created, { ...choices, login: false }, hasLoggedOut, isBearerNeeded);
      throw error;
    }
    rememberIfOnThisDevice(credential);
    if (!login) return { ...result, ...results };
    return (await startSession(this, result, credential.id, hasLoggedOut))
      ? { ...result, ...results, signedIn: true }
      : { passkey: result.passkey };
  }
}

/** What the caller has added to the body of a request. */
function fieldsOf({ fields, signUpFields }: T.NewAccountOptions): object {
  return { ...fields, ...(signUpFields && { fields: signUpFields }) };
}

/** Asks for the device's own authenticator, unless the server has asked for a separate one. */
function forThisDevice(options: CreationOptions): CreationOptions {
  const { authenticatorSelection: selection } = options;
  if (selection?.authenticatorAttachment === 'cross-platform') return options;
  return {
    ...options,
    hints: ['client-device'],
    authenticatorSelection: { ...selection, authenticatorAttachment: 'platform' },
  };
}

/**
 * Calls one of the two routes that take an enrollment token. The token goes in the body, because a proxy with
 * Basic authentication needs the header `Authorization` for itself. The module answers with the kind of token that it
 * has read there. Version 0.2.0 and an app's own controller do not, and so get the token again, as a bearer token.
 */
async function callWithEnrollmentToken(
  server: Connection,
  route: 'POST /register/options' | 'POST /register',
  fields: object,
  token: string,
  { defaults, isBearerNeeded }: HowToSendToken,
): Promise<{ body: unknown; tokenKind?: string }> {
  if (!isBearerNeeded) {
    const response = await server.call(
      route,
      { ...defaults, ...fields, enrollment_token: token },
      {},
    );
    const tokenKind = response.headers.get('X-Passkey-Token-Kind') ?? undefined;
    // Options that do not come from the token would be those of whoever is signed in by a cookie.
    const hasStoredPasskey = response.ok && route === 'POST /register';
    const isFromGateway = response.status > 500;
    if (tokenKind || hasStoredPasskey || isFromGateway)
      return { body: await readResponseBody(response), tokenKind };
  }
  const request = server.createRequest(route, { body: fields, bearer: token });
  return { body: await readResponseBody((await server.sendToRoute(request, {})).response) };
}
