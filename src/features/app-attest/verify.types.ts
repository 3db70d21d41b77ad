import type { AppBuild, AppBuildPolicy } from './build-policy.js';

/** What `verifyAppAttestation` checks, and the values that it expects. */
export interface AppAttestationInput extends AppBuildPolicy {
  /** The bytes that `attestKey` returned in the iOS app. */
  attestation: Uint8Array;
  /** The key id that `generateKey` returned in the iOS app, decoded from base64. */
  keyId: Uint8Array;
  /** Exactly the bytes that the iOS app passed to `attestKey`. The function does not hash them again. */
  clientDataHash: Uint8Array;
  /**
   * Your team id and bundle id, joined by a dot, such as `ABCDE12345.com.acme.app`. On macOS, the signing
   * identifier takes the place of the bundle id.
   */
  appId: string;
  /** The environment that the key must be from. Builds from TestFlight and the App Store are `production`. */
  environment: 'development' | 'production';
  /**
   * Set it if your app runs only on macOS. Every key must then be from a Mac with System Integrity Protection
   * and Full Security on. Otherwise, this is demanded of each key whose certificate names macOS.
   * @default false
   */
  macOnly?: boolean;
  /**
   * The time at which the certificates must be valid.
   * @default the current time
   */
  now?: Date;
  /**
   * For tests only: a root certificate of your own, as PEM, that replaces Apple's. Whoever has its private
   * key can pass as a genuine app.
   * @default Apple's root
   */
  dangerouslyTrustRoot?: string;
}

/** The result of a verified attestation. */
export interface AppAttestation extends AppBuild {
  /** The app's public key, as SPKI DER bytes. Store it, and pass it to `verifyAppAssertion`. */
  publicKey: Uint8Array;
  /** The receipt that you can send to Apple to get its fraud metric. The function does not verify it. */
  receipt: Uint8Array;
  /** The certificates that were verified, as PEM, starting with the one for the app's key. */
  certificates: string[];
}

/** What `verifyAppAssertion` checks, and the values that it expects. */
export interface AppAssertionInput extends AppBuildPolicy {
  /** The bytes that `generateAssertion` returned in the iOS app. */
  assertion: Uint8Array;
  /**
   * Exactly the bytes that the iOS app passed to `generateAssertion`. The function does not hash them again.
   */
  clientDataHash: Uint8Array;
  /** The `publicKey` that `verifyAppAttestation` returned for this key. */
  publicKey: Uint8Array;
  /**
   * Your team id and bundle id, joined by a dot, such as `ABCDE12345.com.acme.app`. On macOS, the signing
   * identifier takes the place of the bundle id.
   */
  appId: string;
}
