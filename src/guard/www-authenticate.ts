import type { ExecutionContext } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import { exchangeOf } from './execution-context.js';

/**
 * Runs a guard's or a handler's work. If that refuses the request for a missing or bad token, the answer
 * gets the `WWW-Authenticate` header that RFC 6750, section 3, asks for. An exception cannot carry a header.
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
