import { STATUS_CODES } from 'node:http';
import { HttpException } from '@nestjs/common';
import { BY_CEREMONY, STATUSES, type PasskeyErrorCode } from './error-codes.js';

/** A ceremony is one registration of a passkey, or one authentication with it. */
export type Ceremony = 'registration' | 'authentication';

/**
 * The error that the module throws whenever it refuses a request. It is an `HttpException`, so Nest responds
 * with `{ statusCode, error, message, code }` even if it is thrown in a controller of your own.
 *
 * @example
 * ```ts
 * try {
 *   await ceremonies.finishAuthentication(assertion);
 * } catch (error) {
 *   if (error instanceof PasskeyError && error.code === 'challenge_expired') return { retry: true };
 *   throw error;
 * }
 * ```
 */
export class PasskeyError extends HttpException {
  /**
   * The HTTP status follows from `code`. For some codes it also depends on `ceremony`: it is 400 in a
   * registration, and 401 otherwise. `fields` are added to the body of the response.
   */
  constructor(
    readonly code: PasskeyErrorCode,
    message: string,
    { ceremony, fields }: { ceremony?: Ceremony; fields?: object } = {},
  ) {
    const statusCode = httpStatusOf(code, ceremony);
    super({ statusCode, error: STATUS_CODES[statusCode], message, code, ...fields }, statusCode);
  }
}

export function httpStatusOf(code: PasskeyErrorCode, ceremony: Ceremony | undefined): number {
  const status = STATUSES[code];
  if (status !== BY_CEREMONY) return status;
  return ceremony === 'registration' ? 400 : 401;
}

/** Creates a `validation_failed` error. `errors` maps the name of each invalid field to its messages. */
export function validationFailed(errors: Record<string, string[]>): PasskeyError {
  const message = `${Object.values(errors).flat().join('; ')}.`;
  return new PasskeyError('validation_failed', message, { fields: { errors } });
}

/** An error handler for a call that may be refused. Returns undefined for a refusal, and rethrows any other error. */
export function undefinedIfRefused(error: unknown): undefined {
  if (error instanceof PasskeyError) return undefined;
  throw error;
}
