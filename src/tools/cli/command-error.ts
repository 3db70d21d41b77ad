/** Scripts rely on these names and numbers. */
export const EXIT_CODES = {
  failed: 1,
  bad_input: 2,
  user_not_found: 3,
  several_users: 4,
  not_confirmed: 5,
  problems_found: 6,
} as const;

export type Failure = keyof typeof EXIT_CODES;

/** Ends a command with a message and an exit code. */
export class CommandError extends Error {
  override readonly name = 'CommandError';

  constructor(
    readonly failure: Failure,
    message: string,
  ) {
    super(message);
  }
}

/** This goes by the error's name, because the error may come from the package's other build. */
export function failureOf(error: unknown): Failure {
  const isOurs = error instanceof Error && error.name === 'CommandError' && 'failure' in error;
  return isOurs ? (error.failure as Failure) : 'failed';
}

export function messageOf(error: unknown): string {
  // Node reports a refused connection as a list of errors with no message of its own.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return (error instanceof Error ? error.message : String(error)).replace(/^nestjs-passkey: /, '');
}
