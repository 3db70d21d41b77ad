export type { PasskeyUserEntity } from './credentials/entity-users.js';
export { HasPasskeys } from './credentials/has-passkeys.decorator.js';
export { Passkey } from './credentials/passkey.entity.js';
export type { PasskeyAccount, PasskeyUserProvider } from './credentials/users.js';
export { PasskeyUser } from './guard/passkey-user.decorator.js';
export { PasskeyGuard } from './guard/passkey.guard.js';
export { passkeyOptionsFromEnv } from './options/environment.js';
export type { HttpExchange, PasskeyRequest, PasskeyResponse } from './options/http-exchange.js';
export type { PasskeyOptions } from './options/passkey-options.js';
export type { RelyingPartyOptions, RelyingPartyResolver } from './options/relying-party.js';
export { PasskeyError, type PasskeyErrorCode } from './passkey.error.js';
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
