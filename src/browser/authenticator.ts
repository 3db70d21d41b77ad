import {
  browserSupportsWebAuthn,
  startAuthentication,
  startRegistration,
  WebAuthnAbortService,
  type PublicKeyCredentialCreationOptionsJSON as CreationOptions,
  type PublicKeyCredentialRequestOptionsJSON as RequestOptions,
} from '@simplewebauthn/browser';
import type { CredentialJson, PasskeyAuthenticator } from './client-options.js';
import { fromAuthenticatorError, hasCode, PasskeyClientError } from './errors.js';
import {
  splitResults,
  withBase64Url,
  withBytes,
  withInputs,
  type CeremonyResult,
} from './extensions.js';
import { startImmediateAuthentication } from './immediate-request.js';
import { passkeySupport, type PasskeySupport } from './support.js';
import type { CeremonyOptions } from './types.js';

export type { CreationOptions, RequestOptions };

/** What the authenticator returned. */
export interface AuthenticatorResult {
  /** The JSON to send to the server. */
  credential: CredentialJson;
  /** The results of extensions. They may hold secret keys, which must stay on the device. */
  results: CeremonyResult;
}

/** What the authenticator returned for a challenge, with the server's options that held the challenge. */
export type SignedChallenge = AuthenticatorResult & { options: RequestOptions };

interface AuthenticatorChoices extends CeremonyOptions {
  /**
   * WebAuthn's word for how the browser involves the user. With `conditional` it opens no prompt: it offers
   * passkeys in the autofill list, or lets the password manager create one in the background. With
   * `immediate` it opens a prompt only if it has a passkey at hand.
   */
  mediation?: 'conditional' | 'immediate';
  signal?: AbortSignal;
}

/**
 * Reaches the authenticator, which is the device or password manager that keeps the passkeys. It goes through
 * the browser, unless the app has given functions of its own in the option `authenticator`.
 */
export class Authenticator {
  constructor(private readonly fromApp: PasskeyAuthenticator | undefined) {
    if (fromApp && (typeof fromApp.create !== 'function' || typeof fromApp.get !== 'function'))
      throw new TypeError('authenticator must have the functions create and get.');
  }

  assertSupported(): void {
    if (!this.fromApp && !browserSupportsWebAuthn())
      throw new PasskeyClientError('unsupported', 'Passkeys need a recent browser, and https.');
  }

  /** Only a browser has the features that `passkeySupport` reports. */
  async has(feature: keyof PasskeySupport): Promise<boolean> {
    return !this.fromApp && (await passkeySupport())[feature];
  }

  createCredential(
    fromServer: CreationOptions,
    choices: AuthenticatorChoices,
  ): Promise<AuthenticatorResult> {
    return runWithAppIdFallback(fromServer, (options) => {
      if (this.fromApp) return this.fromApp.create(withInputs(options, choices, withBase64Url));
      const optionsJSON = withInputs(options, choices, withBytes);
      return startRegistration({
        optionsJSON,
        useAutoRegister: choices.mediation === 'conditional',
      });
    });
  }

  /** Has the server's challenge signed with a passkey. The signed result is called an assertion. */
  async getAssertion(
    fromServer: RequestOptions,
    choices: AuthenticatorChoices,
  ): Promise<SignedChallenge> {
    const { mediation, signal } = choices;
    const cancel = () => {
      WebAuthnAbortService.cancelCeremony();
    };
    signal?.addEventListener('abort', cancel);
    const result = await runWithAppIdFallback(fromServer, (options) => {
      if (this.fromApp) return this.fromApp.get(withInputs(options, choices, withBase64Url));
      const optionsJSON = withInputs(options, choices, withBytes);
      if (mediation === 'immediate') return startImmediateAuthentication(optionsJSON);
      return startAuthentication({
        optionsJSON,
        useBrowserAutofill: mediation === 'conditional',
        // SimpleWebAuthn would look for the autofill input in the document, and miss one in a shadow root.
        verifyBrowserAutofillInput: false,
      });
    }).finally(() => signal?.removeEventListener('abort', cancel));
    return { ...result, options: fromServer };
  }
}

/**
 * A browser refuses the whole ceremony, before any prompt, if this page may not ask for the AppID of old U2F
 * keys. Every other passkey works without the AppID, so the ceremony then runs again without it.
 */
async function runWithAppIdFallback<Options extends { extensions?: object }>(
  options: Options,
  runCeremony: (options: Options) => ReturnType<PasskeyAuthenticator['get']>,
): Promise<AuthenticatorResult> {
  try {
    return await toAuthenticatorResult(() => runCeremony(options));
  } catch (error) {
    const { appid, appidExclude, ...extensions }: Record<string, unknown> = {
      ...options.extensions,
    };
    if (!(appid ?? appidExclude) || !hasCode(error, 'wrong_domain')) throw error;
    return toAuthenticatorResult(() => runCeremony({ ...options, extensions }));
  }
}

async function toAuthenticatorResult(
  runCeremony: () => ReturnType<PasskeyAuthenticator['get']>,
): Promise<AuthenticatorResult> {
  let given;
  try {
    given = await runCeremony();
  } catch (error) {
    throw fromAuthenticatorError(error);
  }
  if (!given) throw new PasskeyClientError('cancelled', 'The authenticator returned no passkey.');
  if (typeof given.id !== 'string')
    throw new PasskeyClientError(
      'authenticator_failed',
      'The authenticator must return an object with an id.',
    );
  const { forServer, forCaller } = splitResults(given.clientExtensionResults ?? {});
  // In JSON the two ids are the same, so some native libraries leave `rawId` out.
  const credential = {
    ...given,
    rawId: given.rawId ?? given.id,
    clientExtensionResults: forServer,
  };
  return { credential, results: forCaller };
}
