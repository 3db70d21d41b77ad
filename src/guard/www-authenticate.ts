import type { ExecutionContext } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import { exchangeOf } from './execution-context.js';

/**
 * Runs the work of a guard or a handler. If the work refuses the request because its token is missing or
 * invalid, this adds the `WWW-Authenticate` header to the response. An exception cannot carry a header
 * itself.
 *
 * @see https://www.rfc-editor.org/rfc/rfc6750#section-3
 */
export async function withWwwAuthenticate<T>(
  context: ExecutionContext,
  work: () => T | Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const isTokenRefused = error instanceof PasskeyError && error.code === 'unauthenticated';
    if (isTokenRefused && context.getType() === 'http')
      exchangeOf(context).response.header('WWW-Authenticate', 'Bearer');
    throw error;
  }
}
