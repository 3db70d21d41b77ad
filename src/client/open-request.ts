// A browser allows a page one WebAuthn request at a time, so all clients share the state in this file. A request
// is either a prompt, or a background request, which waits without a prompt as passkey autofill does.

let openRequest: { abort: () => void; isPrompt: boolean } | undefined;

/** Aborts the page's request. With `background`, it leaves a prompt open. */
export function abortOpenRequest(only?: 'background'): void {
  if (!only || !openRequest?.isPrompt) openRequest?.abort();
}

/** Runs `work` as the page's prompt. Its signal aborts with the caller's, or when another prompt opens. */
export function runAsPrompt<T>(
  callerSignal: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return run(true, callerSignal, work);
}

/**
 * Like `runAsPrompt`, for work that the user has not asked for. So it gives way to an open prompt, and it
 * resolves to `undefined` if it fails.
 */
export async function runInBackground<T>(
  callerSignal: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
  if (callerSignal?.aborted || openRequest?.isPrompt) return undefined;
  return run(false, callerSignal, work).catch(() => undefined);
}

async function run<T>(
  isPrompt: boolean,
  callerSignal: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  abortOpenRequest();
  const controller = new AbortController();
  const abort = () => {
    controller.abort();
  };
  openRequest = { abort, isPrompt };
  callerSignal?.addEventListener('abort', abort);
  try {
    return await work(controller.signal);
  } finally {
    callerSignal?.removeEventListener('abort', abort);
    // eslint-disable-next-line @typescript-eslint/no-unnecessary-condition -- A later request may have come and gone.
    if (openRequest?.abort === abort) openRequest = undefined;
  }
}

/**
 * Resolves to the result of `work`, or to `undefined` as soon as the signal aborts. A password manager's
 * extension or a phone's prompt may ignore the signal, and its late result must go nowhere.
 */
export function unlessAborted<T>(
  signal: AbortSignal,
  work: () => T | Promise<T>,
): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const giveUp = () => {
      resolve(undefined);
    };
    signal.addEventListener('abort', giveUp);
    if (signal.aborted) giveUp();
    else Promise.resolve(work()).then(resolve, reject);
  });
}
