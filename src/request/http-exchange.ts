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
