// The names that `nestjs-passkey` and `nestjs-passkey/sql` both export, by folder. Each of them is supported in
// every later version.

export type { PasskeyRequirement } from '../guard/passkey-requirement.js';
export { PasskeyUser } from '../guard/decorators.js';
export { PasskeyGuard } from '../guard/passkey.guard.js';
export { RequirePasskey } from '../guard/decorators.js';
export { SkipPasskey } from '../guard/decorators.js';
export type { PasskeyConnectionOptions } from '../guard/socket-support.js';

export type { PasskeyHookContext, PasskeyHooks } from '../account/passkey-hooks.js';
export type { PasskeyMail, PasskeyMailer } from '../features/mail/passkey-mailer.js';
export { PasskeyAccountService } from '../account/passkey-account.service.js';
export { PasskeyService } from '../account/passkey.service.js';
export type { PasskeySignUp } from '../features/sign-up/sign-up.options.js';

export { AttestationMetadataService } from '../ceremonies/attestation-metadata.service.js';
export type {
  AuthenticationAttempt,
  ExtensionOutputs,
  PasskeyPolicy,
  RegistrationAttempt,
} from '../ceremonies/passkey-policy.js';
export {
  PasskeyCeremonies,
  type FinishRegistrationOptions,
  type PasskeyAuthentication,
  type StartAuthenticationOptions,
  type StartRegistrationOptions,
} from '../ceremonies/passkey.ceremonies.js';

export type { PasskeySession } from '../options/passkey-session.js';
export { PasskeySessions, type ListablePasskeySessions } from '../sessions/passkey-sessions.js';
export type { PasskeySessionInfo } from '../sessions/session-list.service.js';

export type { ImportedPasskey } from '../passkeys/imported-passkey.js';
export type {
  ImportEntry,
  ImportOptions,
  ImportProgress,
  ImportResult,
} from '../passkeys/importing/bulk-import.types.js';

export type { PasskeyAccount } from '../users/account.js';
export type { PasskeyUserProvider } from '../users/provider-user.service.js';

export { getRealmToken } from '../realms/realm-token.js';

export { Passkey } from '../storage/passkey.js';

export { PasskeyEvents, type PasskeyEventMap } from '../events/passkey.events.js';

export type { CreationOptions, RequestOptions } from '../webauthn/options.types.js';
export type { Attestation } from '../webauthn/attestation/attestation.types.js';
export { WebAuthnService } from '../webauthn/webauthn.service.js';
export type {
  Expected,
  ExpectedRegistration,
  VerifiedAssertion,
  VerifiedRegistration,
} from '../webauthn/webauthn.types.js';

export type { AttestationPolicy } from '../options/attestation-policy.js';
export { passkeyOptionsFromEnv } from './environment.js';
export type { ExtensionChoices } from '../options/extension-options.js';
export type { PasskeyMailText } from '../features/index.js';
export type { PasskeyPage } from '../features/pages/pages.options.js';
export type { LoginBody } from '../options/passkey-options.js';
export type { PasskeyOptions } from './options.js';
export type {
  RelyingPartyOptions,
  RelyingPartyResolver,
} from '../options/relying-party-options.js';

export type { HttpExchange, PasskeyRequest, PasskeyResponse } from '../request/http-exchange.js';

export type { PasskeyErrorCode } from '../errors/error-codes.js';
export { PasskeyError } from '../errors/passkey.error.js';
