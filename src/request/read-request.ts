import type { PasskeyRequest } from './http-exchange.js';

/** The trimmed value of a header, or undefined if it is missing or blank. `name` must be in lower case. */
export function headerOf(request: PasskeyRequest, name: string): string | undefined {
  const value = request.headers[name];
  return (typeof value === 'string' && value.trim()) || undefined;
}

/** The token in `Authorization: Bearer <token>`. */
export function bearerTokenOf(request: PasskeyRequest): string | undefined {
  return /^bearer\s+(\S+)$/i.exec(headerOf(request, 'authorization') ?? '')?.[1];
}

/** The path and query as the client sent them. A router or middleware may have rewritten `request.url`. */
export function originalUrlOf(request: PasskeyRequest): string {
  return request.originalUrl ?? request.url;
}

/** Whether the headers say that the request has a body of one byte or more. */
export function hasContentLength({ headers }: Partial<Pick<PasskeyRequest, 'headers'>>): boolean {
  return Number(headers?.['content-length']) > 0;
}

/**
 * Like `hasContentLength`, but also true for a body that is sent in chunks, which may turn out to be empty.
 */
export function mayHaveBody(request: PasskeyRequest): boolean {
  return hasContentLength(request) || !!headerOf(request, 'transfer-encoding');
}
