import { digest } from '../crypto/digest.js';
import type { Passkey } from '../storage/passkey.js';
import { canonicalEmail, type Account } from '../users/account.js';
import type { CredentialDescriptor } from '../webauthn/options.types.js';

/** The three ways in which a challenge can name who may answer it. */
export const challengeSubjects = {
  user: ({ id }: Account) => digest('user', id),
  email: (email: string) => digest('email', canonicalEmail(email)),
  credential: (credentialId: string) => digest('credential', credentialId),
};

/** `transports` is given even when empty, since some native clients throw without it. */
export function toDescriptor({
  credentialId,
  transports,
}: Pick<Passkey, 'credentialId' | 'transports'>): CredentialDescriptor {
  return { type: 'public-key', id: credentialId, transports };
}
