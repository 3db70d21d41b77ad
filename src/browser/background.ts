import { WebAuthnAbortService } from '@simplewebauthn/browser';
import { get, type Answer, type RequestOptions } from './authenticator.js';
import { hasCode } from './errors.js';
import type { CeremonyOptions } from './types.js';

const RETRY_MS = 10_000;

/** A page has one WebAuthn request at a time, whichever client makes it. */
let waiting: AbortController | undefined;

/** Ends the request that waits without a prompt, for one that the person asked for. */
export function yieldToPrompt(): void {
  waiting?.abort();
}

/** Runs `work` as the page's waiting request. Its signal says when it has been ended. */
export async function inBackground<T>(
  outer: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T | undefined>,
): Promise<T | undefined> {
  if (outer?.aborted) return undefined;
  yieldToPrompt();
  const own = (waiting = new AbortController());
  const end = () => {
    own.abort();
  };
  own.signal.onabort = () => {
    WebAuthnAbortService.cancelCeremony();
  };
  outer?.addEventListener('abort', end);
  try {
    return await work(own.signal);
  } finally {
    own.signal.onabort = null;
    outer?.removeEventListener('abort', end);
  }
}

/** Offers passkeys in the autofill list until one is picked, with a challenge that is kept fresh. */
export async function pickFromList(
  issue: () => Promise<{ options: RequestOptions; ttlMs: number }>,
  { prf }: CeremonyOptions,
  signal: AbortSignal,
): Promise<(Answer & { options: RequestOptions }) | undefined> {
  const isOver = () => signal.aborted;
  while (!isOver()) {
    const issued = await issue().catch(async (error: unknown) => {
      if (!hasCode(error, 'network', 'server_error', 'rate_limited')) throw error;
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    });
    if (!issued || isOver()) continue;

    const { options, ttlMs } = issued;
    const renewAt = Date.now() + ttlMs * 0.8;
    // By the clock, since timers stand still while a laptop sleeps.
    const watch = setInterval(
      () => {
        if (Date.now() >= renewAt) WebAuthnAbortService.cancelCeremony();
      },
      Math.min(1000, ttlMs / 10),
    );
    try {
      return { ...(await get(options, { prf, quiet: true })), options };
    } catch (error) {
      if (!hasCode(error, 'cancelled')) throw error;
      if (Date.now() < renewAt) break;
    } finally {
      clearInterval(watch);
    }
  }
  return undefined;
}
