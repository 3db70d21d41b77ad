import type { PasskeyResponse } from '../options/http-exchange.js';

export interface TextResponse extends PasskeyResponse {
  send(body: string): unknown;
}

/** Sent directly, since an interceptor of the app's might wrap a returned value in JSON. */
export function sendText(response: TextResponse, type: string, body: string): void {
  response.header('Content-Type', `${type}; charset=utf-8`);
  response.header('X-Content-Type-Options', 'nosniff');
  response.send(body);
}
