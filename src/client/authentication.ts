// The steps that a login and a proof share: getting a challenge, having it signed, and sending the result.
import type { Authenticator, RequestOptions, SignedChallenge } from './authenticator.js';
import type { Connection } from './connection.js';
import { rememberIfOnThisDevice } from './device-memory.js';
import { cancelledByLogout, hasCode, readResponseBody } from './errors.js';
import { abortOpenRequest } from './open-request.js';
import type { PasskeyRoute } from './routes.js';
import { signalUnknownPasskey } from './signals.js';
import type * as T from './types.js';

/** The two parts of a `PasskeyClient` that a ceremony needs. */
export interface ClientParts {
  server: Connection;
  authenticator: Authenticator;
}

export async function fetchRequestOptions(server: Connection, choices: T.VerifyOptions) {
  const { fields, email, credentialId, userVerification } = choices;
  const body = {
    ...fields,
    email,
    ...(credentialId && { credential_id: credentialId }),
    user_verification: userVerification,
  };
  const response = await server.call('POST /verify/options', body);
  const options = await readResponseBody<RequestOptions>(response);
  // CORS settings may hide this header. The timeout is a safe replacement, because the server keeps a
  // challenge valid for at least that long.
  const ttlMs = Number(response.headers.get('X-Passkey-Challenge-TTL') ?? options.timeout);
  return { options, ttlMs };
}

export async function promptForPasskey(
  { server, authenticator }: ClientParts,
  choices: T.VerifyOptions,
  mediation?: 'immediate',
): Promise<SignedChallenge> {
  authenticator.assertSupported();
  abortOpenRequest('background');
  const hasLoggedOut = server.session.watchForLogout();
  const { options } = await fetchRequestOptions(server, choices);
  if (hasLoggedOut()) throw cancelledByLogout();
  const signed = await authenticator.getAssertion(options, { ...choices, mediation });
  if (hasLoggedOut()) throw cancelledByLogout();
  return signed;
}

export async function submitAssertion<Body>(
  server: Connection,
  route: PasskeyRoute,
  { credential, results, options }: SignedChallenge,
  { fields, remember }: T.VerifyOptions,
) {
  try {
    const response = await server.call(route, { ...fields, remember, ...credential });
    const body = await readResponseBody<Body>(response);
    rememberIfOnThisDevice(credential);
    return { ...body, ...results };
  } catch (error) {
    if (server.options.signals && options.rpId && hasCode(error, 'unknown_credential'))
      signalUnknownPasskey(options.rpId, credential.id);
    throw error;
  }
}

/** Exchanges a signed challenge for a proof, and keeps that for later requests unless it is for a single one. */
export async function finishVerify(
  server: Connection,
  signed: SignedChallenge,
  choices: T.VerifyOptions,
): Promise<T.VerifyResult> {
  const assertSameSession = server.session.checkpoint();
  const result = await submitAssertion<T.VerifyResult>(server, 'POST /verify', signed, choices);
  assertSameSession();
  if (!result.single_use) server.session.proof = result.proof;
  return result;
}
