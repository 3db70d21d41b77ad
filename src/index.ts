export {
  PasskeyCeremonies,
  type FinishRegistrationOptions,
  type PasskeyAuthentication,
  type StartAuthenticationOptions,
  type StartRegistrationOptions,
} from './ceremonies/passkey.ceremonies.js';
export type {
  AuthenticationAttempt,
  PasskeyPolicy,
  RegistrationAttempt,
} from './ceremonies/policies.js';
export type { PasskeyUserEntity } from './credentials/entity-users.js';
export { HasPasskeys } from './credentials/has-passkeys.decorator.js';
export type { ImportedPasskey } from './credentials/imported-passkey.js';
export { Passkey } from './credentials/passkey.entity.js';
export { PasskeyService } from './credentials/passkey.service.js';
export type { PasskeyAccount, PasskeyUserProvider } from './credentials/users.js';
export type { PasskeyErrorCode } from './error-codes.js';
export { migrationsAt } from './database/migrations/migrations-at.js';
export { runMigrations } from './database/run-migrations.js';
export { SkipPasskey, type PasskeyRequirement } from './guard/demands.js';
export { PasskeyUser } from './guard/passkey-user.decorator.js';
export { PasskeyGuard } from './guard/passkey.guard.js';
export { RequirePasskey } from './guard/require-passkey.decorator.js';
export type { AttestationPolicy } from './options/attestation-policy.js';
export { passkeyOptionsFromEnv } from './options/environment.js';
export type { HttpExchange, PasskeyRequest, PasskeyResponse } from './options/http-exchange.js';
export type { LoginBody, PasskeyOptions } from './options/passkey-options.js';
export type { RelyingPartyOptions, RelyingPartyResolver } from './options/relying-party.js';
export { PasskeyError } from './passkey.error.js';
export { PasskeyEvents, type PasskeyEventMap } from './passkey.events.js';
export {
  PasskeyModule,
  type PasskeyModuleAsyncOptions,
  type PasskeyModuleOptions,
} from './passkey.module.js';
export { passkeyEntities, passkeyMigrations } from './schema.js';
export { PasskeySessions, type PasskeySession } from './sessions/passkey-sessions.js';
export type { CreationOptions, RequestOptions } from './webauthn/options.types.js';
export { WebAuthnService } from './webauthn/webauthn.service.js';
export type {
  Attestation,
  Expected,
  ExpectedRegistration,
  VerifiedAssertion,
  VerifiedRegistration,
} from './webauthn/webauthn.types.js';
