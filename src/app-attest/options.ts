import { certificates } from '../options/attestation-policy.js';
import { appleAppId } from '../options/native-app-options.js';
import { optional, record, type Reader } from '../options/readers.js';
import { environment } from './verify.js';

/** Injection token of the resolved `AppAttestSettings`. */
export const APP_ATTEST_SETTINGS = Symbol('nestjs-passkey App Attest settings');

/**
 * The options of `AppAttestModule`.
 *
 * @example
 * ```ts
 * AppAttestModule.forRoot({ appId: 'ABCDE12345.com.acme.app', environment: 'production' });
 * ```
 */
export interface AppAttestOptions {
  /** Your team id and bundle id, joined by a dot, such as `ABCDE12345.com.acme.app`. */
  appId: string;
  /**
   * The environment that keys must be from. Builds from TestFlight and the App Store are always `production`.
   */
  environment: 'development' | 'production';
  /**
   * For tests only: a root certificate of your own, as PEM, that replaces Apple's. Whoever has its private
   * key can pass as a genuine app.
   * @default Apple's root
   */
  dangerouslyTrustRoot?: string;
}

const pemText: Reader<string> = (value, name) => certificates(value, name).join('');

export const readAppAttestSettings = record({
  appId: appleAppId,
  environment,
  dangerouslyTrustRoot: optional(pemText),
});

export type AppAttestSettings = ReturnType<typeof readAppAttestSettings>;
