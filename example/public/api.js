// The module serves this script, which also defines <passkey-login> and the other elements.
import { PasskeyClient } from '/api/passkeys/client.js';

/** Only the client holds the token, so that a sign-out reaches every tab and every cached page. */
export const passkeys = new PasskeyClient({ tokenStorage: 'session' });

/** Calls a route of the app. `passkeys.fetch` adds the token, and asks for a passkey when a route demands one. */
export async function call(method, path, { body, signal }) {
  const response = await passkeys.fetch(path, {
    method,
    headers: body && { 'Content-Type': 'application/json' },
    body: body && JSON.stringify(body),
    signal,
  });
  // A proxy answers with HTML when the app is down.
  const answer = await response.json().catch(() => undefined);
  signal.throwIfAborted();
  if (response.ok && answer) return answer;
  const message = answer?.message ?? `The server has a problem (${response.status}).`;
  throw Object.assign(new Error([message].flat().join('. ')), {
    code: answer?.message ? answer.code : 'server_error',
  });
}
