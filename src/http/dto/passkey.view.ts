import type { PasskeyBody } from '../../options/response-options.js';
import type { Passkey } from '../../storage/passkey.js';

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
