import { setupError } from '../../core/errors/setup-error.js';
import type {
  PasskeyBody,
  PasskeyChange,
  ResponseOptions,
} from '../../core/options/response-options.js';
import type { Settings } from '../../core/options/settings.js';
import type { PasskeyResponse } from '../../core/request/http-exchange.js';
import type { Passkey } from '../../storage/passkey.js';
import { BYTES, FLAG, INTEGER, listOf, object, SHORT_TEXT, TEXT, TIME } from '../routing/schema.js';

/** A passkey as the routes send it to clients. It never includes the public key. */
export function toPasskeyView(passkey: Passkey): PasskeyBody['passkey'] {
  return {
    id: passkey.id,
    label: passkey.label,
    credential_id: passkey.credentialId,
    created_at: passkey.createdAt.toISOString(),
    last_used_at: passkey.lastUsedAt?.toISOString() ?? null,
    enabled: passkey.enabled,
    transports: passkey.transports,
    backed_up: passkey.backedUp,
    aaguid: passkey.aaguid,
    provider: passkey.provider,
  };
}

export const PASSKEY_FIELDS = {
  id: INTEGER,
  label: SHORT_TEXT,
  credential_id: BYTES,
  created_at: TIME,
  last_used_at: { ...TIME, nullable: true },
  enabled: FLAG,
  transports: listOf(TEXT),
  backed_up: FLAG,
  aaguid: TEXT,
  provider: { ...TEXT, nullable: true },
};
export const PASSKEY = object(PASSKEY_FIELDS);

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
