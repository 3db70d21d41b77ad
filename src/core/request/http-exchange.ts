import type { IncomingHttpHeaders } from 'node:http';

/** The parts of a request that the module reads. A request of Express or of Fastify has this shape. */
export interface PasskeyRequest {
  headers: IncomingHttpHeaders;
  method: string;
  url: string;
  originalUrl?: string;
  hostname?: string;
  ip?: string;
  socket?: { remoteAddress?: string };
  body?: unknown;
  params?: unknown;
  user?: unknown;
}

/** The parts of a response that the module uses. An Express response or a Fastify reply has this shape. */
export interface PasskeyResponse {
  header(name: string, value: string): unknown;
  append?(name: string, value: string): unknown;
}

/**
 * A request together with its response.
 *
 * @example
 * ```ts
 * logout(@Req() request: PasskeyRequest, @Res({ passthrough: true }) response: PasskeyResponse) {
 *   return this.ceremonies.logout({ request, response });
 * }
 * ```
 */
export interface HttpExchange {
  request: PasskeyRequest;
  response: PasskeyResponse;
}

/** Adds to a header such as `Vary`, which the app's middleware may have set already. */
export function addToListHeader(
  response: PasskeyResponse & { getHeader?(name: string): string | string[] | undefined },
  name: string,
  item: string,
): void {
  response.header(name, [response.getHeader?.(name) ?? [], item].flat().join(', '));
}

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

/** Reads the query from the address, so that it does not depend on the query parser that the app has set. */
export function queryOf({ url }: PasskeyRequest): URLSearchParams {
  return new URLSearchParams(url.replace(/^[^?]*/, ''));
}

/** Marks a request that a page of any site can both send and read the answers to. */
export const BYPASSES_CORS = Symbol('nestjs-passkey request that bypasses CORS');

/** Such a request needs the check of its origin, whatever its method is, and even if its cookie is the app's own. */
export function bypassesCors(request: PasskeyRequest): boolean {
  return BYPASSES_CORS in request;
}

/** Sets the headers of a response that is not JSON. It returns the body unchanged. */
export function textResponse(response: PasskeyResponse, type: string, body: string): string {
  response.header('Content-Type', `${type}; charset=utf-8`);
  response.header('X-Content-Type-Options', 'nosniff');
  return body;
}
