import type { IncomingHttpHeaders } from 'node:http';

/** What the module reads of a request. Express and Fastify requests both fit. */
export interface PasskeyRequest {
  headers: IncomingHttpHeaders;
  method: string;
  url: string;
  originalUrl?: string;
  hostname?: string;
  ip?: string;
  body?: unknown;
  user?: unknown;
}

/** What the module uses of a response. Express responses and Fastify replies both fit. */
export interface PasskeyResponse {
  header(name: string, value: string): unknown;
}

export interface HttpExchange {
  request: PasskeyRequest;
  response: PasskeyResponse;
}
