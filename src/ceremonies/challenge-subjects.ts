import { digest } from '../crypto/digest.js';
import { canonicalEmail, type Account } from '../users/account.js';

/**
 * A challenge can be limited to one user, one email or one passkey. That is its subject. Each subject is a
 * hash, so that all three kinds have the same length.
 */
export const challengeSubjects = {
  user: ({ id }: Account) => digest('user', id),
  email: (email: string) => digest('email', canonicalEmail(email)),
  credential: (credentialId: string) => digest('credential', credentialId),
};
