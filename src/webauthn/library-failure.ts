import { setupError } from '../errors/setup-error.js';

const DUPLICATE_PACKAGE_HINT =
  ' This happens when node_modules holds two copies of @peculiar/asn1-schema; run "npm dedupe", or your package manager\'s equivalent.';

/**
 * Wraps an error that a library threw through no fault of the client. Nest logs the result and responds with
 * a 500. `task` completes the words "could not".
 */
export function libraryFailure(task: string, cause: unknown): Error {
  const reason = String(cause);
  const hint = reason.includes('Cannot get schema') ? DUPLICATE_PACKAGE_HINT : '';
  return Object.assign(setupError(`could not ${task} (${reason}).${hint}`), { cause });
}
