import { certificates } from '../../core/options/attestation-policy.js';
import { appleAppId } from '../../core/options/native-app-options.js';
import {
  flag,
  optional,
  record,
  withDefault,
  type Reader,
  type ReadersOf,
} from '../../core/options/readers.js';
import { BUILD_POLICY_READERS, type AppBuildPolicy } from './build-policy.js';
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
export interface AppAttestOptions extends AppBuildPolicy {
  /**
   * Your team id and bundle id, joined by a dot, such as `ABCDE12345.com.acme.app`. On macOS, the signing
   * identifier takes the place of the bundle id.
   */
  appId: string;
  /**
   * The environment that keys must be from. Builds from TestFlight and the App Store are always `production`.
   */
  environment: 'development' | 'production';
  /**
   * Set it if your app runs only on macOS. Every key must then be from a Mac with System Integrity Protection
   * and Full Security on. Otherwise, this is demanded of each key whose certificate names macOS.
   * @default false
   */
  macOnly?: boolean;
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
  macOnly: withDefault(flag, false),
  ...BUILD_POLICY_READERS,
  dangerouslyTrustRoot: optional(pemText),
} satisfies ReadersOf<AppAttestOptions>);

export type AppAttestSettings = ReturnType<typeof readAppAttestSettings>;
