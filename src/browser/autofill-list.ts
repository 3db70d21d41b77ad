import type { RequestOptions, SignedChallenge } from './authenticator.js';
import { hasCode } from './errors.js';
import { unlessAborted } from './open-request.js';

const RETRY_MS = 10_000;

/**
 * Offers passkeys in the browser's autofill list until the user picks one. That can take longer than the
 * server's challenge is valid, so the function starts again with new options shortly before each challenge
 * expires. Returns `undefined` if the request is aborted or cancelled.
 */
export async function pickFromAutofillList(
  fetchOptions: () => Promise<{ options: RequestOptions; ttlMs: number }>,
  offer: (options: RequestOptions, signal: AbortSignal) => Promise<SignedChallenge>,
  signal: AbortSignal,
): Promise<SignedChallenge | undefined> {
  const isAborted = () => signal.aborted;
  const fetchOrPause = () =>
    fetchOptions().catch(async (error: unknown) => {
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
      return await offer(options, round.signal);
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
