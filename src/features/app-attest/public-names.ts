// The names that `nestjs-passkey/app-attest` and `nestjs-passkey/sql/app-attest` both export.

export { AppAttestGuard, AppAttestKeyId } from './app-attest.guard.js';
export { AppAttestService } from './app-attest.service.js';
export type { AppBuild, AppBuildPolicy, AppValidationCategory } from './build-policy.js';
export type { AppAttestOptions } from './options.js';
export { attestationCertificates, verifyAppAssertion, verifyAppAttestation } from './verify.js';
export type { AppAssertionInput, AppAttestation, AppAttestationInput } from './verify.types.js';
