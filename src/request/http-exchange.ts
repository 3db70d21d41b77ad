import type { IncomingHttpHeaders } from 'node:http';

/** What the module reads of a request. Express and Fastify requests both fit. */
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

/** What the module uses of a response. Express responses and Fastify replies both fit. */
export interface PasskeyResponse {
  header(name: string, value: string): unknown;
  append?(name: string, value: string): unknown;
}

export interface HttpExchange {
  request: PasskeyRequest;
  response: PasskeyResponse;
}

export function headerOf(request: PasskeyRequest, name: string): string | undefined {
  const value = request.headers[name];
  return (typeof value === 'string' && value.trim()) || undefined;
}

export function bearerTokenOf(request: PasskeyRequest): string | undefined {
  return /^bearer\s+(\S+)$/i.exec(headerOf(request, 'authorization') ?? '')?.[1];
}
