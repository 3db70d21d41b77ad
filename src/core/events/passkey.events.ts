import type { PasskeyErrorCode } from '../errors/error-codes.js';
import type { Ceremony } from '../errors/passkey.error.js';
import type { Attestation } from '../webauthn/attestation/attestation.types.js';

/** A passkey as events show it. It is a copy, and does not include the public key. */
export interface PasskeySummary {
  id: number;
  credentialId: string;
  label: string;
  enabled: boolean;
  aaguid: string;
  provider: string | null;
  backedUp: boolean;
  attestation: Attestation;
}

interface PasskeyEvent {
  rpId: string;
  userId: string;
  passkey: PasskeySummary;
}

export interface CeremonyEvent {
  rpId: string;
  /** The client's IP address. It is missing if the app called `PasskeyCeremonies` without a request. */
  ip?: string;
}

/** The name of each event, and what its listeners get. */
export interface PasskeyEventMap {
  'passkey.options_issued': CeremonyEvent & { ceremony: Ceremony; userId?: string };
  'passkey.registered': CeremonyEvent & PasskeyEvent;
  'passkey.registration_failed': CeremonyEvent & { code: PasskeyErrorCode; userId: string };
  'passkey.logged_in': CeremonyEvent & PasskeyEvent & { userVerified: boolean };
  /** A user has used a passkey as a second factor, for a step-up or to confirm a request. */
  'passkey.verified': CeremonyEvent & PasskeyEvent & { userVerified: boolean };
  /** This event has `userId` and `passkey` only if the signature was right. */
  'passkey.authentication_failed': CeremonyEvent &
    Partial<PasskeyEvent> & { code: PasskeyErrorCode };
  'passkey.renamed': PasskeyEvent;
  'passkey.enabled': PasskeyEvent;
  'passkey.disabled': PasskeyEvent;
  'passkey.removed': PasskeyEvent;
  /** A passkey's signature counter did not rise, so its private key may have been copied. */
  'passkey.clone_suspected': PasskeyEvent & {
    storedCounter: number;
    counter: number;
    /**
     * Whether the challenge is older than the passkey's last use. Two honest logins may then have arrived out
     * of order.
     */
    mayBeReordered: boolean;
    /**
     * What the module did. It let the login go on (`report`), refused it (`reject`), or also disabled the
     * passkey.
     */
    action: 'report' | 'reject' | 'disable';
  };
  /** A new user and their first passkey have been stored. */
  'passkey.signed_up': CeremonyEvent & PasskeyEvent & { emailVerified: boolean };
  /** A sign-up code, or a registration with a sign-up token, was refused, so there is no new user. */
  'passkey.sign_up_failed': CeremonyEvent & { code: PasskeyErrorCode };
  /** Someone has asked for a recovery link for this user. It may have been anyone. */
  'passkey.recovery_requested': CeremonyEvent & { userId: string };
  /** Someone has sent a wrong recovery code, or a code with the wrong email. */
  'passkey.recovery_code_refused': CeremonyEvent;
  /** A user has recovered their account with a new passkey, and all their earlier sessions have ended. */
  'passkey.recovered': CeremonyEvent & PasskeyEvent & { method: 'email' | 'code' };
  'passkey.recovery_codes_created': CeremonyEvent & { userId: string };
  /** A user has locked their account down at `POST /lock-down`. `passkey` is the one that stays enabled. */
  'passkey.locked_down': CeremonyEvent & PasskeyEvent;
  /** A user has asked to change their email. Nothing changes until they confirm the link. */
  'passkey.email_change_requested': CeremonyEvent & PasskeyEvent;
  'passkey.email_changed': CeremonyEvent & { userId: string };
  /** A user has deleted their account at `DELETE /account`. `passkey` is the one that they confirmed with. */
  'passkey.account_deleted': CeremonyEvent & PasskeyEvent;
  /** A user has chosen to trust the device on which they used this passkey. */
  'passkey.device_trusted': CeremonyEvent & PasskeyEvent;
  /** A session or a trusted device was ended from the user's list of sessions, or by `PasskeyAccountService`. */
  'passkey.session_ended': PasskeyEvent & { sessionId: string };
  'passkey.logged_out': CeremonyEvent & PasskeyEvent;
  /** The app's mailer has thrown an error for a mail of this kind. */
  'passkey.mail_failed': { rpId: string; kind: string };
}

type Name = keyof PasskeyEventMap;

/**
 * Lets you listen to the module's events. It works with or without `@nestjs/event-emitter`.
 *
 * @example
 * ```ts
 * events.on('passkey.registered', ({ userId, passkey }) => mailer.passkeyAdded(userId, passkey.label));
 * ```
 */
export abstract class PasskeyEvents {
  /**
   * Adds a listener, and returns the function that removes it. The module does not wait for a listener, and
   * only logs its errors.
   */
  abstract on<N extends Name>(
    name: N,
    listener: (event: PasskeyEventMap[N]) => unknown,
  ): () => void;
}

/** The fields that every event about one passkey has. */
export function passkeyEventFields(
  passkey: PasskeySummary & { rpId: string; userId: string | number },
): PasskeyEvent {
  const { id, credentialId, label, enabled, aaguid, provider, backedUp } = passkey;
  const attestation = { ...passkey.attestation, trustPath: [...passkey.attestation.trustPath] };
  return {
    rpId: passkey.rpId,
    userId: String(passkey.userId),
    passkey: { id, credentialId, label, enabled, aaguid, provider, backedUp, attestation },
  };
}
