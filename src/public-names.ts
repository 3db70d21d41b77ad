// The names that `nestjs-passkey` and `nestjs-passkey/sql` both export, by folder. Each of them is supported in
// every later version.

export type { PasskeyRequirement } from './nest/guard/passkey-requirement.js';
export { PasskeyUser } from './nest/guard/decorators.js';
export { PasskeyGuard } from './nest/guard/passkey.guard.js';
export { RequirePasskey } from './nest/guard/decorators.js';
export { SkipPasskey } from './nest/guard/decorators.js';
export type { PasskeyConnectionOptions } from './nest/guard/socket-support.js';

export type { PasskeyHookContext, PasskeyHooks } from './core/account/passkey-hooks.js';
export type { PasskeyMail, PasskeyMailer } from './features/mail/passkey-mailer.js';
export type { PasskeyAccountExport } from './nest/services/account-export.js';
export { PasskeyAccountService } from './nest/services/passkey-account.service.js';
export { PasskeyService } from './nest/services/passkey.service.js';
export type { PasskeyChangeEmail } from './features/change-email/change-email.options.js';
export type { PasskeyDeleteAccount } from './features/delete-account/delete-account.options.js';
export type { PasskeySignUp } from './features/sign-up/sign-up.options.js';

export { AttestationMetadataService } from './core/ceremonies/attestation-metadata.service.js';
export type {
  AccountDeletionAttempt,
  AuthenticationAttempt,
  ExtensionOutputs,
  PasskeyPolicy,
  RegistrationAttempt,
} from './core/ceremonies/passkey-policy.js';
export {
  PasskeyCeremonies,
  type FinishRegistrationOptions,
  type PasskeyAuthentication,
  type StartAuthenticationOptions,
  type StartRegistrationOptions,
} from './nest/services/passkey.ceremonies.js';

export type { PasskeySession } from './core/options/passkey-session.js';
export { PasskeySessions, type ListablePasskeySessions } from './core/sessions/passkey-sessions.js';
export type { PasskeySessionInfo } from './core/sessions/session-list.service.js';

export type { ImportedPasskey } from './core/passkeys/importing/imported-passkey.js';
export type {
  ImportEntry,
  ImportOptions,
  ImportProgress,
  ImportResult,
} from './core/passkeys/importing/bulk-import.types.js';

export type { PasskeyAccount } from './core/users/account.js';
export type { PasskeyUserProvider } from './core/users/provider-user.service.js';

export { getRealmToken } from './core/realms/realm-token.js';

export { Passkey } from './storage/passkey.js';

export { PasskeyEvents, type PasskeyEventMap } from './core/events/passkey.events.js';

export type { CreationOptions, RequestOptions } from './core/webauthn/options.types.js';
export type { Attestation } from './core/webauthn/attestation/attestation.types.js';
export { WebAuthnService } from './core/webauthn/webauthn.service.js';
export type {
  Expected,
  ExpectedRegistration,
  VerifiedAssertion,
  VerifiedRegistration,
} from './core/webauthn/webauthn.types.js';

export type { AttestationPolicy } from './core/options/attestation-policy.js';
export { passkeyOptionsFromEnv } from './nest/module/environment.js';
export type { ExtensionChoices } from './core/options/extension-options.js';
export type { PasskeyMailText } from './features/list.js';
export type { PasskeyPage } from './features/pages/pages.options.js';
export type { LoginBody } from './core/options/passkey-options.js';
export type { PasskeyOptions } from './nest/module/options.js';
export type {
  RelyingPartyOptions,
  RelyingPartyResolver,
} from './core/options/relying-party-options.js';

export type {
  HttpExchange,
  PasskeyRequest,
  PasskeyResponse,
} from './core/request/http-exchange.js';

export type { PasskeyErrorCode } from './core/errors/error-codes.js';
export { PasskeyError } from './core/errors/passkey.error.js';
