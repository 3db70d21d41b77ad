import type { AttestationPolicy } from '../options/attestation-policy.js';
import type { Attestation } from './attestation/attestation.types.js';

/**
 * The values that `WebAuthnService` compares a browser's response with.
 *
 * @example
 * ```ts
 * const expected: Expected = { challenge, rpId: 'acme.example', origins: ['https://acme.example'] };
 * ```
 */
export interface Expected {
  /** The challenge that your server sent to the browser, as base64url or base64. */
  challenge: string;
  /** The relying party id, which is the domain that the passkey is bound to, such as `acme.example`. */
  rpId: string;
  /**
   * The AppID under which a security key was registered with U2F, the predecessor of WebAuthn. An assertion
   * may then be for this address instead of `rpId`. It is compared exactly as written. A registration ignores
   * it.
   * @default none
   * @see https://www.w3.org/TR/webauthn-3/#sctn-appid-extension
   */
  appId?: string;
  /** The origins of the pages and apps that may use the passkey, such as `https://acme.example`. */
  origins: readonly string[];
  /**
   * The origins of other sites that may show your page in an iframe while it uses a passkey.
   * @default []
   */
  topOrigins?: readonly string[];
  /**
   * Refuses the response unless the authenticator checked a PIN or biometrics.
   * @default false
   */
  requireUserVerification?: boolean;
}

/** The values that `WebAuthnService.verifyRegistration` compares a new passkey with. */
export interface ExpectedRegistration extends Expected {
  /**
   * Checks which model of authenticator created the passkey.
   * @default no check; the attestation statement is discarded without being read
   */
  attestation?: AttestationPolicy;
  /**
   * The signature algorithms that your server offered to the browser, as COSE numbers, such as -7 for ES256.
   * @default every algorithm that the module supports on this version of Node
   */
  algorithms?: readonly number[];
  /**
   * Whether a password manager was allowed to add the passkey without a prompt ("conditional mediation"). If
   * so, the service does not require that the user was present.
   * @default false
   */
  conditional?: boolean;
}

/** The verified facts that both a registration and an authentication return. */
export interface VerifiedCeremony {
  /** The id that the authenticator gave the passkey. */
  credentialId: Uint8Array;
  /** The signature counter, which should rise with each use. Many authenticators always send 0. */
  counter: number;
  /** Whether the authenticator checked that a person was there, such as by a touch. */
  userPresent: boolean;
  /** Whether the authenticator checked a PIN or biometrics. */
  userVerified: boolean;
  /** Whether the passkey can be synced between devices. */
  backupEligible: boolean;
  /** Whether the passkey is synced now. */
  backedUp: boolean;
  /** The origin of the page or app that used the passkey. */
  origin: string;
  /** The authenticator's extension outputs, such as `credProtect`. */
  extensions: Record<string, unknown>;
}

/** A new passkey that passed every check. Store at least its `credentialId`, `publicKey` and `counter`. */
export interface VerifiedRegistration extends VerifiedCeremony {
  /** The public key in COSE, WebAuthn's format for keys. Pass it to `verifyAssertion` unchanged. */
  publicKey: Uint8Array;
  /** The key's signature algorithm, as a COSE number, such as -7 for ES256. */
  algorithm: number;
  /**
   * The id of the authenticator's model, as a UUID. An authenticator can claim any id, so rely on it only if
   * `attestation.trusted` is true. Even then, the Android formats and `fido-u2f` do not prove it. The
   * policy's `allowAaguids` takes all of that into account.
   */
  aaguid: string;
  /** How a browser can reach the authenticator, such as `usb` or `internal`. */
  transports: string[];
  attestation: Attestation;
}

/** The result of a verified assertion, which is the signed response of a passkey in an authentication. */
export interface VerifiedAssertion extends VerifiedCeremony {
  /**
   * The user id that the passkey was registered with, as the client reports it. The signature does not cover
   * it, so compare it with the one that you stored.
   */
  userHandle?: Uint8Array;
}
