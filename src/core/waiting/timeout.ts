import { setupError } from '../errors/setup-error.js';

/**
 * Rejects if `work` has not ended in time. It cannot stop `work`, but aborts its signal.
 *
 * @param what - Names what is waited for, such as "the mailer".
 */
export function withTimeout<T>(
  timeoutMs: number,
  what: string,
  work: (signal: AbortSignal) => T | Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  let timer: NodeJS.Timeout;
  return new Promise<T>((resolve, reject) => {
    timer = setTimeout(() => {
      reject(setupError(`${what} did not end within ${timeoutMs} ms.`));
      controller.abort();
    }, timeoutMs);
    Promise.resolve(work(controller.signal)).then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
  });
}
