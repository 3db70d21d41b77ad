import type { PasskeyResponse } from '../../request/http-exchange.js';

/** Sets the headers of a response that is not JSON. It returns the body unchanged. */
export function textResponse(response: PasskeyResponse, type: string, body: string): string {
  response.header('Content-Type', `${type}; charset=utf-8`);
  response.header('X-Content-Type-Options', 'nosniff');
  return body;
}
