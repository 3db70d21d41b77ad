import { browserSupportsWebAuthn } from '@simplewebauthn/browser';
import type { CredentialJson, PasskeyAuthenticator } from './client-options.js';
import { hasCode, PasskeyClientError, unsupported, type PasskeyClientErrorCode } from './errors.js';
import {
  splitResults,
  withBase64Url,
  withBytes,
  withInputs,
  type CeremonyResult,
} from './extensions.js';
import { runAsPrompt, unlessAborted } from './open-request.js';
import { passkeySupport, type PasskeySupport } from './support.js';
import type { CeremonyOptions } from './types.js';
import {
  createInBrowser,
  getInBrowser,
  type BrowserChoices,
  type CreationOptions,
  type RequestOptions,
} from './webauthn.js';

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

type AuthenticatorChoices = CeremonyOptions & BrowserChoices;

/**
 * Reaches the authenticator, which is the device or password manager that keeps the passkeys. It goes through
 * the browser, unless the app has given functions of its own in the option `authenticator`.
 */
export class Authenticator {
  constructor(private readonly fromApp: PasskeyAuthenticator | undefined) {
    if (fromApp && (typeof fromApp.create !== 'function' || typeof fromApp.get !== 'function'))
      throw new TypeError('authenticator must have the functions create and get.');
  }

  get isSupported(): boolean {
    return !!this.fromApp || browserSupportsWebAuthn();
  }

  assertSupported(): void {
    if (!this.isSupported) throw unsupported();
  }

  /** Only a browser has the features that `passkeySupport` reports. */
  async has(feature: keyof PasskeySupport): Promise<boolean> {
    return !this.fromApp && (await passkeySupport())[feature];
  }

  createCredential(
    fromServer: CreationOptions,
    choices: AuthenticatorChoices,
  ): Promise<AuthenticatorResult> {
    return this.runCeremony('create', fromServer, choices, (options, signal) =>
      this.fromApp
        ? this.fromApp.create(withInputs(options, choices, withBase64Url))
        : createInBrowser(withInputs(options, choices, withBytes), { ...choices, signal }),
    );
  }

  /** Has the server's challenge signed with a passkey. The signed result is called an assertion. */
  async getAssertion(
    fromServer: RequestOptions,
    choices: AuthenticatorChoices,
  ): Promise<SignedChallenge> {
    const result = await this.runCeremony('get', fromServer, choices, (options, signal) =>
      this.fromApp
        ? this.fromApp.get(withInputs(options, choices, withBase64Url))
        : getInBrowser(withInputs(options, choices, withBytes), { ...choices, signal }),
    );
    return { ...result, options: fromServer };
  }

  private runCeremony<Options extends { extensions?: object }>(
    ceremony: keyof PasskeyAuthenticator,
    fromServer: Options,
    { mediation, signal: callerSignal }: BrowserChoices,
    ask: (options: Options, signal: AbortSignal) => ReturnType<PasskeyAuthenticator['get']>,
  ): Promise<AuthenticatorResult> {
    const run = (signal: AbortSignal) =>
      withAppIdFallback(fromServer, (options) =>
        unlessAborted(signal, () => ask(options, signal)).then(toResult, (error: unknown) => {
          throw fromAuthenticatorError(error, ceremony);
        }),
      );
    // The app's own authenticator takes no part in the page's one request. The caller of a conditional request has
    // already made it the page's background request.
    return this.fromApp || mediation === 'conditional'
      ? run(callerSignal ?? new AbortController().signal)
      : runAsPrompt(callerSignal, run);
  }
}

/**
 * A browser refuses the whole ceremony, before any prompt, if this page may not ask for the AppID of old U2F
 * keys. Every other passkey works without the AppID, so the ceremony then runs again without it.
 */
async function withAppIdFallback<Options extends { extensions?: object }>(
  options: Options,
  run: (options: Options) => Promise<AuthenticatorResult>,
): Promise<AuthenticatorResult> {
  try {
    return await run(options);
  } catch (error) {
    const { appid, appidExclude, ...extensions }: Record<string, unknown> = {
      ...options.extensions,
    };
    if (!(appid ?? appidExclude) || !hasCode(error, 'wrong_domain')) throw error;
    return run({ ...options, extensions });
  }
}

function toResult(given: CredentialJson | null | undefined): AuthenticatorResult {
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

/**
 * The patterns are for the error's name and message, joined by a colon, and the first match counts. Bitwarden's
 * errors have lost their name, so only the message tells them apart. KeePassXC translates its messages, and
 * gives two errors the number of their `DOMException` as a name.
 */
const CAUSES: [pattern: RegExp, code: PasskeyClientErrorCode, onlyIn?: 'create'][] = [
  // A browser calls these `NotAllowedError`, but trying again cannot help: the page is in a frame that may not
  // use passkeys, or has a bad certificate.
  [/feature is not enabled|ancestors|certificate errors/i, 'unsupported'],
  // In `get`, these two names are other failures, such as those of Firefox on Windows and macOS.
  [/^InvalidStateError:|Credential is excluded/, 'already_registered', 'create'],
  [/^ConstraintError:/, 'unsupported', 'create'],
  // Browsers do not say whether the user closed the prompt, it timed out, or they found no passkey.
  [/^(NotAllowed|Abort|Timeout)Error:|timed out or was not allowed/, 'cancelled'],
  [/^(NotSupportedError|9):|No supported key algorithms/, 'unsupported'],
  [/^(SecurityError|18):|with the current origin|valid https origin/, 'wrong_domain'],
];

/** An app's own authenticator may throw anything, and names a cause by throwing a `PasskeyClientError`. */
function fromAuthenticatorError(
  cause: unknown,
  ceremony: keyof PasskeyAuthenticator,
): PasskeyClientError {
  if (cause instanceof PasskeyClientError) return cause;
  const { name = '', message = String(cause) } = Object(cause) as Partial<Error>;
  const [, code = 'authenticator_failed'] =
    CAUSES.find(
      ([pattern, , onlyIn = ceremony]) =>
        onlyIn === ceremony && pattern.test(`${name}: ${message}`),
    ) ?? [];
  // WebKit leaves the message empty.
  return new PasskeyClientError(code, message || name, { cause });
}
