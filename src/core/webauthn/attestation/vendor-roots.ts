import { SettingsService } from '@simplewebauthn/server';

/**
 * Google's root "Key Attestation CA1", to which newer Android phones chain. It is valid until July 2035.
 * SimpleWebAuthn has it only from version 14.1, which needs Node 22.
 *
 * @see https://developer.android.com/privacy-and-security/security-key-attestation#root_certificate
 */
const KEY_ATTESTATION_CA1 = `-----BEGIN CERTIFICATE-----
MIICIjCCAaigAwIBAgIRAISp0Cl7DrWK5/8OgN52BgUwCgYIKoZIzj0EAwMwUjEc
MBoGA1UEAwwTS2V5IEF0dGVzdGF0aW9uIENBMTEQMA4GA1UECwwHQW5kcm9pZDET
MBEGA1UECgwKR29vZ2xlIExMQzELMAkGA1UEBhMCVVMwHhcNMjUwNzE3MjIzMjE4
WhcNMzUwNzE1MjIzMjE4WjBSMRwwGgYDVQQDDBNLZXkgQXR0ZXN0YXRpb24gQ0Ex
MRAwDgYDVQQLDAdBbmRyb2lkMRMwEQYDVQQKDApHb29nbGUgTExDMQswCQYDVQQG
EwJVUzB2MBAGByqGSM49AgEGBSuBBAAiA2IABCPaI3FO3z5bBQo8cuiEas4HjqCt
G/mLFfRT0MsIssPBEEU5Cfbt6sH5yOAxqEi5QagpU1yX4HwnGb7OtBYpDTB57uH5
Eczm34A5FNijV3s0/f0UPl7zbJcTx6xwqMIRq6NCMEAwDwYDVR0TAQH/BAUwAwEB
/zAOBgNVHQ8BAf8EBAMCAQYwHQYDVR0OBBYEFFIyuyz7RkOb3NaBqQ5lZuA0QepA
MAoGCCqGSM49BAMDA2gAMGUCMETfjPO/HwqReR2CS7p0ZWoD/LHs6hDi422opifH
EUaYLxwGlT9SLdjkVpz0UUOR5wIxAIoGyxGKRHVTpqpGRFiJtQEOOTp/+s1GcxeY
uR2zh/80lQyu9vAFCj6E4AXc+osmRg==
-----END CERTIFICATE-----
`;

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
