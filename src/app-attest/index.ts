export { AppAttestGuard, AppAttestKeyId } from './app-attest.guard.js';
export { AppAttestModule } from './app-attest.module.js';
export { AppAttestService } from './app-attest.service.js';
export type { AppAttestOptions } from './options.js';
export { appAttestEntities, appAttestMigrations } from './typeorm/schema.js';
export {
  attestationCertificates,
  verifyAppAssertion,
  verifyAppAttestation,
  type AppAssertionInput,
  type AppAttestation,
  type AppAttestationInput,
} from './verify.js';
