import type { CeremonyEvent } from '../events/passkey.events.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import type { PasskeyRequest } from '../request/http-exchange.js';

// "Ceremony" is WebAuthn's word for a registration or an authentication. Each takes two requests. In the
// first the server issues options with a challenge, and in the second it verifies the authenticator's
// response.

/** Where a ceremony takes place. There may be no request if the app calls `PasskeyCeremonies` itself. */
export interface CeremonyContext {
  relyingParty: RelyingParty;
  request?: PasskeyRequest;
}

export interface RegistrationContext extends CeremonyContext {
  label?: string | null;
  metadata?: Record<string, unknown>;
  /** Whether the user is to be signed in once the passkey is stored. */
  willLogIn?: boolean;
}

export interface AuthenticationContext extends CeremonyContext {
  /**
   * A login signs a user in. A verification is a second factor, a step-up or the confirmation of a request.
   */
  purpose: 'login' | 'verification';
  /**
   * Returns the id of the user whom the app's own login, such as a password, has signed in on this request.
   * It is a function because it runs the app's guards, which few authentications need.
   */
  userIdFromAppLogin?: () => Promise<string | undefined>;
  /**
   * Whether code of the app gets the result, and so could issue a login of its own in return, such as a JWT.
   */
  appReceivesResult: boolean;
}

/** The fields that every event of a ceremony has. */
export function ceremonyEventFields({ relyingParty, request }: CeremonyContext): CeremonyEvent {
  return { rpId: relyingParty.id, ip: request?.ip };
}
