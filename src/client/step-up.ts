import { finishVerify, type ClientParts } from './authentication.js';
import type { RequestOptions } from './authenticator.js';
import { originOf, type RouteInput, type Send } from './connection.js';
import { findErrorBody, readResponseBody } from './errors.js';
import { unlessAborted } from './open-request.js';
import type { PasskeyRoute } from './routes.js';

/**
 * Prompts wait for each other through this promise. A browser shows one prompt at a time, and a second prompt
 * would cancel the first.
 */
let lastPrompt: Promise<unknown> = Promise.resolve();

function inTurn<T>(prompt: () => Promise<T>): Promise<T> {
  const thisPrompt = lastPrompt.then(prompt);
  lastPrompt = thisPrompt.catch(() => undefined);
  return thisPrompt;
}

/** The body of a 403 `passkey_required`, for a user who has a passkey with which to answer it. */
interface Refusal {
  options: RequestOptions;
  /** The proof will be good for this one request. */
  single_use?: true;
}

function findRefusal(value: unknown): Refusal | undefined {
  const refusal = findErrorBody(value, 'passkey_required') as Partial<Refusal> | undefined;
  return refusal?.options ? (refusal as Refusal) : undefined;
}

/** React Native's `AbortSignal` has no `throwIfAborted` and no `reason`. */
function reasonOf({ reason }: AbortSignal): unknown {
  return reason ?? Object.assign(new Error('Aborted'), { name: 'AbortError' });
}

/** Returns the options to sign if the response is a 403 `passkey_required` that has any. */
async function readStepUpOptions(
  response: Response,
  request: Request,
): Promise<RequestOptions | undefined> {
  // After a redirect, another site may have chosen the challenge. React Native does not set `redirected`.
  const isFromElsewhere = response.url && originOf(response.url) !== originOf(request.url);
  if (response.status !== 403 || response.redirected || isFromElsewhere) return undefined;
  return findRefusal(
    await response
      .clone()
      .json()
      .catch(() => undefined),
  )?.options;
}

/** Prompts the user to sign the options of a refusal, and returns the server's proof. */
async function getProof(
  { server, authenticator }: ClientParts,
  options: RequestOptions,
  signal?: AbortSignal,
): Promise<string> {
  authenticator.assertSupported();
  const assertSameSession = server.session.checkpoint();
  const signed = await authenticator.getAssertion(options, { signal });
  assertSameSession();
  return (await finishVerify(server, signed, {})).proof;
}

/**
 * Sends a request, and handles a step-up, in which the server requires a signed-in user to use a passkey
 * first. If the response is a 403 `passkey_required`, the function prompts the user, and then sends the
 * request again with the proof.
 */
export async function sendWithStepUp(
  client: ClientParts,
  send: Send,
  request: Request,
): Promise<Response> {
  const { server } = client;
  const assertSameSession = server.session.checkpoint();
  const { response, sentAs } = await send(request.clone());
  const options = await readStepUpOptions(response, request);
  if (!options) return response;
  // The request is for the user who made it, even if another one signs in before it is sent again.
  const sendAgain = async (proof: string) => {
    assertSameSession(true);
    return (await send(request.clone(), { token: server.session.tokenOf(sentAs), proof })).response;
  };

  const promptOrRetry = async () => {
    // While this request waited, the prompt of another one produced a new proof. That proof may be enough for
    // this request too, so try it before prompting the user again.
    const { token, proof } = server.session;
    if (proof && proof !== sentAs.proof && token === server.session.tokenOf(sentAs)) {
      const retried = await sendAgain(proof);
      if (!(await readStepUpOptions(retried, request))) return retried;
    }
    if (request.signal.aborted) return undefined;
    assertSameSession(true);
    return getProof(client, options, request.signal);
  };
  const proofOrResponse = await unlessAborted(request.signal, () => inTurn(promptOrRetry));
  if (proofOrResponse === undefined) throw reasonOf(request.signal);
  return typeof proofOrResponse === 'string' ? sendAgain(proofOrResponse) : proofOrResponse;
}

/**
 * Calls one of the module's routes for the signed-in user, and prompts for a passkey if the route asks for one.
 * An answer that comes after a logout is dropped, because the next person may be at the screen.
 */
export async function callRoute<Body>(
  client: ClientParts,
  route: PasskeyRoute,
  input?: RouteInput,
): Promise<Body> {
  const { server } = client;
  const assertSameSession = server.session.checkpoint();
  const request = server.createRequest(route, input);
  const response = await sendWithStepUp(client, server.sendToRoute, request);
  const body = await readResponseBody<Body>(response);
  assertSameSession();
  server.session.pageHasUser = true;
  return body;
}

/** The last proof for which `answerRefusal` made the user give a PIN or biometrics. */
let proofWithPin: string | undefined;

/** Does the step-up for a request that another HTTP client has sent. Returns the headers for its second attempt. */
export async function answerRefusal(
  client: ClientParts,
  value: unknown,
): Promise<Record<string, string> | undefined> {
  const refusal = findRefusal(value);
  if (!refusal) return undefined;
  const { server } = client;
  const needsPin = refusal.options.userVerification === 'required';
  const assertSameSession = server.session.checkpoint();
  const before = await server.session.read();
  const proof = await inTurn(async () => {
    // Requests that were refused together share one prompt, if its proof is enough for them.
    const { token, proof: latest } = server.session;
    const isNew = latest && latest !== before.proof && token === server.session.tokenOf(before);
    if (isNew && !refusal.single_use && (!needsPin || latest === proofWithPin)) return latest;
    assertSameSession(true);
    const prompted = await getProof(client, refusal.options);
    if (needsPin) proofWithPin = prompted;
    return prompted;
  });
  assertSameSession(true);
  return server.headersFor({ token: server.session.tokenOf(before), proof });
}
