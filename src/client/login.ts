import {
  fetchRequestOptions,
  promptForPasskey,
  submitAssertion,
  type ClientParts,
} from './authentication.js';
import type { SignedChallenge } from './authenticator.js';
import type { Connection } from './connection.js';
import { cancelledByLogout, hasCode, isAnswerForUser, PasskeyClientError } from './errors.js';
import { runInBackground, unlessAborted } from './open-request.js';
import { signalKnownPasskeys, withSignals, type Signals } from './signals.js';
import { callRoute } from './step-up.js';
import type * as T from './types.js';

// Signing in and out. `PasskeyClient` describes the functions that have the same name there.

const RETRY_MS = 10_000;

export async function finishLogin(
  client: ClientParts,
  signed: SignedChallenge,
  choices: T.LoginOptions,
): Promise<T.LoginResult> {
  const { server } = client;
  const hasLoggedOut = server.session.watchForLogout();
  const login = await submitAssertion<T.LoginResult>(server, 'POST /login', signed, choices);
  if (!(await startSession(client, login, signed.credential.id, hasLoggedOut)))
    throw cancelledByLogout();
  const isFromAnotherDevice = signed.credential.authenticatorAttachment === 'cross-platform';
  return { ...login, ...(isFromAnotherDevice && { fromAnotherDevice: true }) };
}

/**
 * Keeps the token of a new session. `credentialId` is that of the passkey which opened the session. If the user
 * has signed out while the answer was on its way, it ends the session instead, and returns false.
 */
export async function startSession(
  client: ClientParts,
  { token, user }: Partial<T.LoginResult>,
  credentialId: string,
  hasLoggedOut: () => boolean,
): Promise<boolean> {
  const { server } = client;
  if (hasLoggedOut()) {
    await server.call('POST /logout', {}, { token }).catch(() => undefined);
    return false;
  }
  await server.session.start(token, { signedIn: true, user });
  // The password manager deletes the passkeys that are missing from the list. So send the list only if it
  // has the passkey that was just used. Otherwise it may be incomplete, or belong to another user.
  await withSignals(server, async () => {
    const signals = await callRoute<Signals>(client, 'GET /signals');
    if (signals.credential_ids.includes(credentialId)) signalKnownPasskeys(signals);
  });
  return true;
}

export async function loginImmediately(
  client: ClientParts,
  choices: T.LoginOptions,
): Promise<T.LoginResult | undefined> {
  if (!(await client.authenticator.has('immediateLogin'))) return undefined;
  const picked = await promptForPasskey(client, forAnyPasskey(choices), 'immediate').catch(
    (error: unknown) => {
      if (!hasCode(error, 'cancelled')) throw error;
    },
  );
  return picked ? finishLogin(client, picked, choices) : undefined;
}

export async function loginWithAutofill(
  client: ClientParts,
  { signal: callerSignal, ...choices }: T.LoginOptions & { signal?: AbortSignal },
): Promise<T.LoginResult | undefined> {
  const picked = await runInBackground(callerSignal, async (signal) =>
    (await client.authenticator.has('autofill'))
      ? pickFromAutofillList(client, choices, signal)
      : undefined,
  );
  return picked && finishLogin(client, picked, choices);
}

/**
 * Offers passkeys in the browser's autofill list until the user picks one. That can take longer than the
 * server's challenge is valid, so the function starts again with new options shortly before each challenge
 * expires. Returns `undefined` if the request is aborted or cancelled.
 */
async function pickFromAutofillList(
  { server, authenticator }: ClientParts,
  choices: T.LoginOptions,
  signal: AbortSignal,
): Promise<SignedChallenge | undefined> {
  const isAborted = () => signal.aborted;
  const fetchOrPause = () =>
    fetchRequestOptions(server, forAnyPasskey(choices)).catch(async (error: unknown) => {
      if (!hasCode(error, 'network', 'server_error', 'rate_limited')) throw error;
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    });
  let round = new AbortController();
  signal.addEventListener('abort', () => {
    round.abort();
  });
  while (!isAborted()) {
    round = new AbortController();
    const issued = await unlessAborted(round.signal, fetchOrPause);
    if (!issued) continue;

    const { options, ttlMs } = issued;
    const renewAt = Date.now() + ttlMs * 0.8;
    // This checks the clock repeatedly instead of setting one timeout, because timers pause while a laptop
    // sleeps.
    const renewalTimer = setInterval(
      () => {
        if (Date.now() >= renewAt) round.abort();
      },
      Math.min(1000, ttlMs / 10),
    );
    try {
      return await authenticator.getAssertion(options, {
        ...choices,
        mediation: 'conditional',
        signal: round.signal,
      });
    } catch (error) {
      if (!hasCode(error, 'cancelled')) throw error;
      // Before `renewAt`, the cancellation did not come from the timer above, so the offer ends.
      if (Date.now() < renewAt) break;
    } finally {
      clearInterval(renewalTimer);
    }
  }
  return undefined;
}

/** Autofill and immediate mediation take no list of passkeys, so their options must name no user. */
function forAnyPasskey(choices: T.LoginOptions): T.LoginOptions {
  return { ...choices, email: undefined, credentialId: undefined };
}

/** Every tab forgets the user before the server answers, because the user may walk away without waiting. */
export async function logOut(server: Connection, keepDevice: boolean | undefined): Promise<void> {
  const { session } = server;
  session.stopCalls();
  const held = await session.read();
  const identity = session.unended ?? held;
  // The request starts first, because a listener may leave the page or empty what the option `headers` reads.
  const answer = server.call('POST /logout', { keep_device: keepDevice }, identity);
  const removal = session.end(true);
  const { login } = session;
  try {
    await isAnswerForUser(await answer);
  } catch (error) {
    if (login === session.login && !session.token) session.unended = identity;
    throw error;
  } finally {
    await removal;
  }
  // The server cannot end a token from the app's own login, which would sign the user in at the next start.
  if (!(await removal))
    throw new PasskeyClientError(
      'storage_failed',
      'The token could not be removed from tokenStorage.',
    );
}
