import type { Passkey } from '../storage/passkey.js';
import type { CredentialDescriptor } from '../webauthn/options.types.js';

/**
 * A passkey as it is listed in `allowCredentials` or `excludeCredentials`. `transports` is there even if it
 * is empty, because some native clients throw an error without it.
 */
export function toDescriptor({
  credentialId,
  transports,
}: Pick<Passkey, 'credentialId' | 'transports'>): CredentialDescriptor {
  return { type: 'public-key', id: credentialId, transports };
}
