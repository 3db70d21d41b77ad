import type { Authentication } from './authentication.js';
import type { Authenticator, AuthenticatorResult, CreationOptions } from './authenticator.js';
import type { Connection } from './connection.js';
import { rememberIfOnThisDevice } from './device-memory.js';
import { isInvalidField, PasskeyClientError, readResponseBody } from './errors.js';
import { abortOpenRequest, runInBackground } from './open-request.js';
import type { PasskeyRoute } from './routes.js';
import type * as T from './types.js';

/**
 * The part of `PasskeyClient` that creates a passkey. `PasskeyClient` describes the methods that have the
 * same name there.
 */
export class Registration {
  constructor(
    private readonly server: Connection,
    private readonly authenticator: Authenticator,
    private readonly authentication: Authentication,
  ) {}

  async register(choices: T.RegisterOptions): Promise<T.RegisterResult> {
    this.authenticator.assertSupported();
    abortOpenRequest('background');
    const fromServer = await this.fetchCreationOptions(choices);
    if (choices.onlyForUserHandle && choices.onlyForUserHandle !== fromServer.user.id)
      throw new PasskeyClientError(
        'unauthenticated',
        'Another user has signed in since the offer.',
      );
    const options = choices.onThisDevice ? forThisDevice(fromServer) : fromServer;
    return this.finish(await this.authenticator.createCredential(options, choices), choices);
  }

  registerAutomatically(choices: T.NewPasskeyOptions): Promise<T.RegisterResult | undefined> {
    return runInBackground(undefined, async (signal) => {
      if (!(await this.authenticator.has('automaticRegistration'))) return undefined;
      const body = { ...choices.fields, mediation: 'conditional' };
      const response = await this.server.call('POST /register/options', body);
      const options = await readResponseBody<CreationOptions>(response);
      const created = await this.authenticator.createCredential(options, {
        ...choices,
        mediation: 'conditional',
        signal,
      });
      return this.finish(created, choices);
    });
  }

  async signUp({ email, name, ...choices }: T.SignUpOptions): Promise<T.SignUpResult> {
    const enrollmentToken = await this.askForToken('POST /signup', {
      ...choices.fields,
      email,
      name,
    });
    if (!enrollmentToken) return { mailSent: true };
    const result = await this.register({ ...choices, enrollmentToken, login: 'if-allowed' });
    return { ...result, mailSent: false };
  }

  async recoverByCode({ email, code, ...choices }: T.RecoverByCodeOptions) {
    const body = { ...choices.fields, email, code };
    const enrollmentToken = await this.askForToken('POST /recover/code', body);
    return this.register({ ...choices, enrollmentToken, login: 'if-allowed' });
  }

  fetchCreationOptions({ fields, enrollmentToken }: T.RegisterOptions): Promise<CreationOptions> {
    const bearer = enrollmentToken?.trim();
    return this.authentication.callRoute('POST /register/options', { body: { ...fields }, bearer });
  }

  /** Returns `undefined` if the server sends the enrollment token by mail instead. */
  private async askForToken(route: PasskeyRoute, body: object): Promise<string | undefined> {
    const response = await this.server.call(route, body);
    return (await readResponseBody<{ enrollment_token?: string }>(response)).enrollment_token;
  }

  private async finish(
    created: AuthenticatorResult,
    choices: T.RegisterOptions,
  ): Promise<T.RegisterResult> {
    const { credential, results } = created;
    const { fields, label, enrollmentToken, login } = choices;
    const body = { ...fields, ...credential, label, ...(login && { login: true }) };
    let result: T.RegisterResult;
    try {
      const bearer = enrollmentToken?.trim();
      result = await this.authentication.callRoute('POST /register', { body, bearer });
    } catch (error) {
      // The server refuses `login` before it spends the challenge, so the user needs no second prompt.
      if (login === 'if-allowed' && isInvalidField(error, 'login'))
        return this.finish(created, { ...choices, login: false });
      throw error;
    }
    rememberIfOnThisDevice(credential);
    if (!login) return { ...result, ...results };
    await this.authentication.startSession(result, credential.id);
    return { ...result, ...results, signedIn: true };
  }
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
