export type {
  CredentialJson,
  PasskeyAuthenticator,
  PasskeyClientOptions,
  TokenStorage,
} from './client-options.js';
export { PasskeyClient } from './client.js';
export { definePasskeyElements } from './elements/define.js';
export type { PasskeyConfirmEmailElement } from './elements/confirm-email.element.js';
export type { PasskeyDeleteAccountElement } from './elements/delete-account.element.js';
export type { PasskeyEmailElement } from './elements/email.element.js';
export type { PasskeyEnrollElement } from './elements/enroll.element.js';
export type { PasskeyEventMap } from './elements/events.js';
export type { PasskeyLockDownElement } from './elements/lock-down.element.js';
export type { PasskeyLoginElement } from './elements/login.element.js';
export type { PasskeyLogoutElement } from './elements/logout.element.js';
export type { PasskeyManagerElement } from './elements/manager.element.js';
export type { PasskeyRecoverElement } from './elements/recover.element.js';
export type { PasskeyOfferElement } from './elements/offer.element.js';
export type { PasskeyRecoveryCodesElement } from './elements/recovery-codes.element.js';
export type { PasskeySessionsElement } from './elements/sessions.element.js';
export type { PasskeySignUpElement } from './elements/signup.element.js';
export type { PasskeyText } from './elements/text.js';
export { PasskeyClientError, type PasskeyClientErrorCode } from './errors.js';
export { fillForm, fillFormWithPasskey, type FormSuggestions } from './forms.js';
export type { PasskeyLanguage } from './languages/en.js';
export { findPasskeyOffer, type PasskeyOffer, type PasskeyOfferOptions } from './passkey-offer.js';
export type { PasskeyRoute, PasskeyRouteUrls } from './routes.js';
export { passkeySupport, supportsExtension, type PasskeySupport } from './support.js';
export type {
  EnrollmentInfo,
  ExtensionInputs,
  ExtensionResults,
  LoginOptions,
  LoginResult,
  LogoutOptions,
  NewPasskeyOptions,
  PasskeyInfo,
  PrfValues,
  RecoverByCodeOptions,
  RegisterOptions,
  RegisterResult,
  SessionChange,
  SessionInfo,
  SignUpOptions,
  SignUpResult,
  SignUpWithCodeOptions,
  VerifyOptions,
  VerifyResult,
} from './types.js';
