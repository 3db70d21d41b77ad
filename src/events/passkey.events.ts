import type { PasskeyErrorCode } from '../errors/error-codes.js';
import type { Ceremony } from '../errors/passkey.error.js';
import type { Attestation } from '../webauthn/webauthn.types.js';

/** A passkey, as events show it: a copy, without key material. */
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

interface CeremonyEvent {
  rpId: string;
  /** The client's address, where the call had a request. */
  ip?: string;
}

/** Each event's payload, by name. */
export interface PasskeyEventMap {
  'passkey.options_issued': CeremonyEvent & { ceremony: Ceremony; userId?: string };
  'passkey.registered': CeremonyEvent & PasskeyEvent;
  'passkey.registration_failed': CeremonyEvent & { code: PasskeyErrorCode; userId: string };
  'passkey.logged_in': CeremonyEvent & PasskeyEvent & { userVerified: boolean };
  'passkey.verified': CeremonyEvent & PasskeyEvent & { userVerified: boolean };
  /** It names a user and a passkey only if the signature was right. */
  'passkey.authentication_failed': CeremonyEvent &
    Partial<PasskeyEvent> & { code: PasskeyErrorCode };
  'passkey.renamed': PasskeyEvent;
  'passkey.enabled': PasskeyEvent;
  'passkey.disabled': PasskeyEvent;
  'passkey.removed': PasskeyEvent;
  'passkey.clone_suspected': PasskeyEvent & {
    storedCounter: number;
    counter: number;
    /** The challenge is older than the last use, so two honest answers may have crossed. */
    mayBeReordered: boolean;
    /** What the module did: let the ceremony go on, refused it, or also disabled the passkey. */
    action: 'report' | 'reject' | 'disable';
  };
}

type Name = keyof PasskeyEventMap;

/** Subscribes to the module's events, with or without `@nestjs/event-emitter`. */
export abstract class PasskeyEvents {
  /** Gives the function that unsubscribes. A listener is not awaited, and its errors are logged. */
  abstract on<N extends Name>(
    name: N,
    listener: (event: PasskeyEventMap[N]) => unknown,
  ): () => void;
}

/** The part of a payload that says which passkey it is about. */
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
