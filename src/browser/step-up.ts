import type { RequestOptions } from './authenticator.js';
import type { Connection } from './connection.js';

/** A browser shows one prompt at a time, and a second would cancel the first. */
let lastPrompt: Promise<unknown> = Promise.resolve();

async function demandedBy(response: Response): Promise<RequestOptions | undefined> {
  if (response.status !== 403 || response.redirected) return undefined;
  const body = (await response
    .clone()
    .json()
    .catch(() => undefined)) as { code?: string; options?: RequestOptions | null } | undefined;
  return (body?.code === 'passkey_required' && body.options) || undefined;
}

/** Sends a request, answers a 403 `passkey_required` through `prove`, and repeats it with the proof. */
export async function sendWithStepUp(
  server: Connection,
  request: Request,
  prove: (options: RequestOptions, signal: AbortSignal) => Promise<string>,
): Promise<Response> {
  const sentWith = server.proof;
  const response = await server.send(request.clone());
  const options = await demandedBy(response);
  if (!options) return response;

  const turn = lastPrompt.then(async () => {
    // The prompt of a parallel request may have been enough for this one too.
    if (server.proof !== sentWith) {
      const again = await server.send(request.clone());
      if (!(await demandedBy(again))) return again;
    }
    request.signal.throwIfAborted();
    return prove(options, request.signal).finally(() => {
      request.signal.throwIfAborted();
    });
  });
  lastPrompt = turn.catch(() => undefined);
  const outcome = await turn;
  return typeof outcome === 'string' ? server.send(request, outcome) : outcome;
}
