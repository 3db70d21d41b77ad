import { certificates } from '../options/attestation-policy.js';
import { appleAppId } from '../options/native-app-options.js';
import { optional, record, type Reader } from '../options/readers.js';
import { environment } from './verify.js';

/** Injection token of the resolved `AppAttestSettings`. */
export const APP_ATTEST_SETTINGS = Symbol('nestjs-passkey App Attest settings');

export interface AppAttestOptions {
  /** `TEAMID.bundle.id` */
  appId: string;
  /** Builds from TestFlight and the App Store are always `production`. */
  environment: 'development' | 'production';
  /** For tests: a PEM root in place of Apple's. Whoever has its key passes as a genuine app. */
  dangerouslyTrustRoot?: string;
}

const pem: Reader<string> = (value, name) => certificates(value, name).join('');

export const readAppAttestSettings = record({
  appId: appleAppId,
  environment,
  dangerouslyTrustRoot: optional(pem),
});

export type AppAttestSettings = ReturnType<typeof readAppAttestSettings>;
