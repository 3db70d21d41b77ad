import type { PasskeySession } from '../options/passkey-session.js';

/** What `PasskeyService.verifyToken` calls. The guard's folder provides it, and this folder may not import that. */
export abstract class TokenVerifier {
  abstract verify(
    token: unknown,
    rpId: string | undefined,
  ): Promise<{ user: object; session: PasskeySession } | undefined>;
}
