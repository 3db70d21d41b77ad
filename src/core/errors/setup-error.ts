/**
 * A fault on the server's side, such as a wrong option, a missing table or a database timeout. It is not the
 * client's fault, so it is not a `PasskeyError`. It stops start-up, or Nest logs it and answers with a 500.
 */
export function setupError(message: string): Error {
  return new Error(`nestjs-passkey: ${message}`);
}

const MISSING_TABLE = 'missing table';

/** A `setupError` for a table whose migration has not run. */
export function missingTableError(message: string): Error {
  return Object.assign(setupError(message), { reason: MISSING_TABLE });
}

export function isMissingTableError(error: unknown): boolean {
  return (error as { reason?: unknown } | undefined)?.reason === MISSING_TABLE;
}
