import type { PasskeyResponse } from '../../request/http-exchange.js';

/** Sets the headers for an answer that is not JSON, and gives its body for the handler to return. */
export function textResponse(response: PasskeyResponse, type: string, body: string): string {
  response.header('Content-Type', `${type}; charset=utf-8`);
  response.header('X-Content-Type-Options', 'nosniff');
  return body;
}
