import type { AttestationPolicy } from '../options/attestation-policy.js';

/** What the server expects of a ceremony. */
export interface Expected {
  /** The challenge that was issued, as base64url or base64. */
  challenge: string;
  rpId: string;
  origins: readonly string[];
  /**
   * The origins that may frame the ceremony.
   * @default []
   */
  topOrigins?: readonly string[];
  /** @default false */
  requireUserVerification?: boolean;
}

export interface ExpectedRegistration extends Expected {
  /** Without it, the attestation statement is discarded unread. */
  attestation?: AttestationPolicy;
  /**
   * The COSE algorithms that were offered.
   * @default all that can be verified
   */
  algorithms?: readonly number[];
  /**
   * Whether the ceremony used conditional mediation, in which nobody is asked to be present.
   * @default false
   */
  conditional?: boolean;
}

/** What is known of the device that made a key. */
export interface Attestation {
  format: string;
  type: 'none' | 'self' | 'basic' | 'attca' | 'anonca' | 'uncertain';
  /** The statement's certificates as PEM, leaf first. Empty for `none` and `self`. */
  trustPath: string[];
  trusted: boolean;
}

/** What an authenticator says in either ceremony. */
export interface VerifiedCeremony {
  credentialId: Uint8Array;
  counter: number;
  userPresent: boolean;
  userVerified: boolean;
  backupEligible: boolean;
  backedUp: boolean;
  origin: string;
  /** The authenticator's extension outputs, such as `credProtect`. */
  extensions: Record<string, unknown>;
}

export interface VerifiedRegistration extends VerifiedCeremony {
  /** A COSE key. */
  publicKey: Uint8Array;
  algorithm: number;
  /** The authenticator's model, as a UUID. Only a claim, unless the attestation is trusted. */
  aaguid: string;
  transports: string[];
  attestation: Attestation;
}

export interface VerifiedAssertion extends VerifiedCeremony {
  /** As the client sent it. Nothing signs it: compare it with the stored one. */
  userHandle?: Uint8Array;
}
