import { SettingsService } from '@simplewebauthn/server';
import { KEY_ATTESTATION_CA1 } from './google-root.js';

/**
 * The built-in root certificates as PEM, by attestation format. Most come with SimpleWebAuthn. The key `mds`
 * is not a format: it holds the roots for the signed file of the FIDO Metadata Service.
 *
 * The lists are copied once, so that an app's later changes to the library's settings do not affect them.
 */
export const VENDOR_ROOTS: ReadonlyMap<string, readonly string[]> = new Map([
  ['android-key', [...libraryRoots('android-key'), KEY_ATTESTATION_CA1]],
  ['android-safetynet', libraryRoots('android-safetynet')],
  ['apple', libraryRoots('apple')],
  ['mds', libraryRoots('mds')],
]);

function libraryRoots(identifier: 'android-key' | 'android-safetynet' | 'apple' | 'mds'): string[] {
  return [...SettingsService.getRootCertificates({ identifier })];
}
