import type { AttestationObject } from '../../authenticator-data.js';
import type { Attestation } from '../attestation.types.js';
import type { Certificate } from '../certificate.js';

/** The facts about a new passkey that its attestation statement must agree with. */
export interface AttestedPasskey {
  /** The SHA-256 hash of the client data, which holds the challenge and the origin. */
  clientDataHash: Buffer;
  rpIdHash: Uint8Array;
  /** The id of the authenticator's model, as a UUID. */
  aaguid: string;
  credentialId: Uint8Array;
  /** The public key in COSE. It has already passed `checkPublicKey`. */
  publicKey: Uint8Array;
  /** The key's signature algorithm, as a COSE number. */
  algorithm: number;
}

/** What a correct statement says. Whether its signer is trusted has not been decided yet. */
export interface VerifiedStatement {
  type: Attestation['type'];
  /** The statement's certificates, starting with the signer's own, the "leaf". */
  chain: Certificate[];
  /** A reason not to trust the statement, whichever root its chain leads to. */
  problem?: string;
  /** Models that the authenticator is known to be, whichever AAGUID it claims. */
  otherAaguids?: string[];
}

/** Runs the standard's verification procedure for one format. It throws `attestation_rejected` on failure. */
export type FormatVerifier = (
  object: AttestationObject,
  passkey: AttestedPasskey,
) => VerifiedStatement;
