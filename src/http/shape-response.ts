import { setupError } from '../errors/setup-error.js';
import type { PasskeyBody, PasskeyChange, ResponseOptions } from '../options/response-options.js';
import type { Settings } from '../options/settings.js';
import type { PasskeyResponse } from '../request/http-exchange.js';

/** An Express response or a Fastify reply has this shape. */
interface ResponseWithStatus extends PasskeyResponse {
  status(code: number): unknown;
}

/** Passes a body through the app's option of that name, if it is set, and sets the status to match. */
export async function shapeResponse(
  settings: Settings,
  option: keyof ResponseOptions,
  body: PasskeyBody,
  change: PasskeyChange,
): Promise<object | undefined> {
  const shape = settings[option];
  if (!shape) return body;
  const shaped = (await shape(body, change)) ?? undefined;
  // Express would send text as HTML, and the text may hold a label that a user wrote.
  if (shaped !== undefined && typeof shaped !== 'object')
    throw setupError(`${option} must return an object, or undefined for a 204.`);
  (change.response as ResponseWithStatus).status(shaped ? 200 : 204);
  return shaped;
}
