import type { CreationOptions } from './authenticator.js';
import type { PasskeyClient } from './client.js';
import { isRemembered, onPasskeyOfThisDevice, privateName, remember } from './device-memory.js';
import { hasCode, PasskeyClientError, readResponseBody } from './errors.js';
import { abortOpenRequest } from './open-request.js';
import type { PasskeyRoute } from './routes.js';
import { passkeySupport } from './support.js';
import type { NewPasskeyOptions, PasskeyInfo, RegisterResult } from './types.js';

const NOT_NOW_MS = 30 * 86_400_000;

/** A login page waits for the decision before it goes on, so a slow server must not hold it up for long. */
const DECISION_TIMEOUT_MS = 5000;

/** The algorithms that built-in authenticators use: ES256 and RS256. */
const PLATFORM_ALGORITHMS = [-7, -257];

/** The options of `findPasskeyOffer`. */
export interface PasskeyOfferOptions {
  /**
   * How the user signed in. Use `other-device` if the result of the login has `fromAnotherDevice`, and
   * `password` after any login without a passkey.
   * @default 'password'
   */
  reason?: 'password' | 'other-device';
}

/** An offer to add a passkey to this device. Show it to the user, and call one of its functions. */
export interface PasskeyOffer {
  /** The email of the account, or its name or id if it has no email. */
  readonly account: string;
  /**
   * Prompts the user to create a passkey on this device, and registers it. It throws a `PasskeyClientError`
   * if that fails. If the failure would only repeat itself, it also counts as "not now".
   */
  readonly accept: (choices?: NewPasskeyOptions) => Promise<RegisterResult>;
  /**
   * Remembers "not now": this browser makes no offer for this account for `forMs`, which is 30 days by
   * default. `Infinity` means never again. `registerAutomatically` adds no passkey in that time either.
   */
  readonly decline: (choices?: { forMs?: number }) => void;
}

/**
 * Finds out whether to offer the signed-in user a passkey for this device. It resolves to `undefined` if
 * adding one is not expected to succeed, or if the user has said "not now". It never opens a prompt, and a
 * failure of the server or the network only means that there is no offer.
 *
 * @example
 * ```ts
 * const offer = await findPasskeyOffer(passkeys);
 * if (offer) {
 *   addButton.onclick = () => offer.accept();
 *   notNowButton.onclick = () => offer.decline();
 * }
 * ```
 */
export async function findPasskeyOffer(
  client: PasskeyClient,
  { reason }: PasskeyOfferOptions = {},
): Promise<PasskeyOffer | undefined> {
  const isAfterOtherDevice = readReason(reason) === 'other-device';
  return new Promise((resolve) => {
    const settle = (offer?: PasskeyOffer) => {
      clearTimeout(timer);
      stopListening();
      resolve(offer);
    };
    const timer = setTimeout(settle, DECISION_TIMEOUT_MS);
    // `registerAutomatically` may add a passkey after the server has answered the questions below.
    const stopListening = onPasskeyOfThisDevice(settle);
    void decide(client, isAfterOtherDevice)
      .catch(() => undefined)
      .then(settle);
  });
}

/** Reads the option `reason`, or the attribute of that name, in any letter case. */
export function readReason(
  value: string | null | undefined,
): Required<PasskeyOfferOptions>['reason'] {
  const reason = value?.trim().toLowerCase() ?? '';
  if (reason === '' || reason === 'password') return 'password';
  if (reason === 'other-device') return reason;
  throw new TypeError(`"reason" must be "password" or "other-device", but it is "${reason}".`);
}

/** Whether the same device would get this error from `accept` again. */
export function isLastingFailure(error: unknown): boolean {
  const isRouteMissing = error instanceof PasskeyClientError && error.status === 404;
  return isRouteMissing || hasCode(error, 'already_registered', 'policy_refused', 'unsupported');
}

async function decide(client: PasskeyClient, isAfterOtherDevice: boolean) {
  if (!(await passkeySupport()).platformAuthenticator) return undefined;
  // The server gives no options to a user who is signed out, is at the limit of passkeys, or needs a step-up.
  const options = await callQuietly<CreationOptions>(client, 'POST /register/options', {});
  if (!options || !welcomesThisDevice(options)) return undefined;
  // `user.id` is the user handle, which differs between realms, and between servers with different secrets.
  const notNowNote = await privateName(client.server.urlOf('/'), options.user.id);
  if (isRemembered(notNowNote)) return undefined;

  // Either source can lack passkeys. The app may omit the list's route, and `allowDuplicates` excludes none.
  const passkeys = (await callQuietly<PasskeyInfo[]>(client, 'GET /')) ?? [];
  const credentialIds = [
    ...passkeys.map((passkey) => passkey.credential_id),
    ...(options.excludeCredentials ?? []).map(({ id }) => id),
  ];
  if (credentialIds.some(isRemembered)) return undefined;
  if (isAfterOtherDevice && signedInWithSecurityKey(passkeys)) return undefined;
  return createOffer(client, options, notNowNote);
}

function welcomesThisDevice(options: CreationOptions): boolean {
  const { authenticatorSelection, hints = [], attestation = 'none', pubKeyCredParams } = options;
  return (
    authenticatorSelection?.authenticatorAttachment !== 'cross-platform' &&
    (hints.length === 0 || hints.includes('client-device')) &&
    // The options do not say which models an attestation policy accepts, and most built-in ones cannot prove
    // their model. The server would refuse the passkey only after the device had stored it.
    attestation === 'none' &&
    pubKeyCredParams.some(({ alg }) => PLATFORM_ALGORITHMS.includes(alg))
  );
}

/**
 * To a browser, a security key is another device, just as a phone is. But its owner chose it on purpose, and
 * uses it at every login. If the app has sessions of its own, the server cannot tell which passkey was used.
 */
function signedInWithSecurityKey(passkeys: PasskeyInfo[]): boolean {
  const current = passkeys.filter((passkey) => passkey.current);
  const candidates = current.length > 0 ? current : passkeys.filter(({ enabled }) => enabled);
  return candidates.length > 0 && candidates.every(isOnSecurityKey);
}

function isOnSecurityKey({ transports, backed_up }: PasskeyInfo): boolean {
  const isOnPhoneOrComputer = transports.includes('hybrid') || transports.includes('internal');
  return transports.length > 0 && !isOnPhoneOrComputer && !backed_up;
}

function createOffer(
  client: PasskeyClient,
  { user }: CreationOptions,
  notNowNote: string,
): PasskeyOffer {
  const decline: PasskeyOffer['decline'] = ({ forMs = NOT_NOW_MS } = {}) => {
    if (typeof forMs !== 'number' || !(forMs >= 0))
      throw new TypeError('"forMs" must be a number of milliseconds, 0 or more.');
    remember(notNowNote, forMs);
    // Otherwise a waiting `registerAutomatically` could still add the passkey that the user has declined.
    abortOpenRequest('background');
  };
  const accept: PasskeyOffer['accept'] = async (choices) => {
    try {
      return await client.register({ ...choices, onThisDevice: true, onlyForUserHandle: user.id });
    } catch (error) {
      if (isLastingFailure(error)) decline();
      throw error;
    }
  };
  return { account: user.name, accept, decline };
}

/** Returns the answer of one of the module's routes, or `undefined` on any failure. It never prompts. */
function callQuietly<Body>(
  { server }: PasskeyClient,
  route: PasskeyRoute,
  body?: object,
): Promise<Body | undefined> {
  return server
    .call(route, body)
    .then(readResponseBody<Body>)
    .catch(() => undefined);
}
