import { setupError } from '../errors/setup-error.js';

const DUPLICATE_HINT =
  ' This happens when node_modules holds two copies of @peculiar/asn1-schema; run "npm dedupe", or your package manager\'s equivalent.';

/** An error of a library that the client did not cause. Nest logs it, and answers with a 500. */
export function libraryFailure(task: string, cause: unknown): Error {
  const reason = String(cause);
  const hint = reason.includes('Cannot get schema') ? DUPLICATE_HINT : '';
  return Object.assign(setupError(`could not ${task} (${reason}).${hint}`), { cause });
}
