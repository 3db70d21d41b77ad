import { OwnPasskeysService } from '../account/own-passkeys.service.js';
import { PasskeyAccountService } from '../account/passkey-account.service.js';
import { PasskeyService } from '../account/passkey.service.js';
import { RegistrantService } from '../account/registrant.service.js';
import { AttestationMetadataService } from '../ceremonies/attestation-metadata.service.js';
import { AuthenticationFinisher } from '../ceremonies/authentication-finisher.js';
import { AuthenticationOptionsIssuer } from '../ceremonies/authentication-options-issuer.js';
import { AuthenticationService } from '../ceremonies/authentication.service.js';
import { CeremonyObserver } from '../ceremonies/ceremony-observer.js';
import { ChallengeService } from '../ceremonies/challenge.service.js';
import { DecoyPasskeyService } from '../ceremonies/decoy-passkey.service.js';
import { PasskeyCeremonies } from '../ceremonies/passkey.ceremonies.js';
import { PinTrustChecker } from '../ceremonies/pin-trust-checker.js';
import { RegistrationFinisher } from '../ceremonies/registration-finisher.js';
import { RegistrationOptionsIssuer } from '../ceremonies/registration-options-issuer.js';
import { RegistrationVerifier } from '../ceremonies/registration-verifier.js';
import { SignatureCounterService } from '../ceremonies/signature-counter.service.js';
import { EventBus } from '../events/event-bus.js';
import { PasskeyEvents } from '../events/passkey.events.js';
import { AccessChecker } from '../guard/access-checker.js';
import { AccessCheckerLocator } from '../guard/access-checker-locator.js';
import { AppAuthGuardRunner } from '../guard/app-auth-guard-runner.js';
import { PasskeyGuard } from '../guard/passkey.guard.js';
import { PasskeyStrategy } from '../guard/passkey.strategy.js';
import { RequestAuthenticator } from '../guard/request-authenticator.js';
import { TokenVerifier } from '../guard/token-verifier.js';
import { DebugLog } from '../observability/debug-log.js';
import { TelemetryService } from '../observability/telemetry.service.js';
import { SETTINGS } from '../options/settings.js';
import { EnrollmentTokenService } from '../passkeys/enrollment-token.service.js';
import { PasskeyRepository } from '../passkeys/passkey.repository.js';
import { PublicKeyEncryption } from '../passkeys/public-key-encryption.js';
import { UserHandleService } from '../passkeys/user-handle.service.js';
import { AccountLock } from '../passkeys/ways-in/account-lock.js';
import { CodeTable } from '../passkeys/ways-in/code-table.js';
import { CommitChecker } from '../passkeys/ways-in/commit-checker.js';
import { UserDataErasers } from '../passkeys/ways-in/user-data-erasers.js';
import { RateLimitService } from '../rate-limit/rate-limit.service.js';
import { RealmService } from '../realms/realm.service.js';
import { RelyingPartyService } from '../relying-party/relying-party.service.js';
import { CarriedSessionService } from '../sessions/carried-session.service.js';
import { CookieService } from '../sessions/cookie.service.js';
import { LegacyCookieService } from '../sessions/legacy-cookie.service.js';
import { OpaqueTokenRepository } from '../sessions/opaque-token.repository.js';
import { PasskeySessions } from '../sessions/passkey-sessions.js';
import { RequestTokenReader } from '../sessions/request-token-reader.js';
import { SessionListService } from '../sessions/session-list.service.js';
import { TokenValidator } from '../sessions/token-validator.js';
import { TokenService } from '../sessions/token.service.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import { Pruner } from '../storage/pruner.js';
import { UserService } from '../users/user.service.js';
import { WebAuthnService } from '../webauthn/webauthn.service.js';

/** The providers that every app has and that are not public, by folder. */
export const INTERNAL_PROVIDERS = [
  // guard/
  AccessChecker,
  AppAuthGuardRunner,
  PasskeyStrategy,
  RequestAuthenticator,
  TokenVerifier,

  // account/
  OwnPasskeysService,
  RegistrantService,

  // ceremonies/
  AuthenticationFinisher,
  CeremonyObserver,
  ChallengeService,
  RegistrationOptionsIssuer,
  DecoyPasskeyService,
  AuthenticationService,
  RegistrationFinisher,
  RegistrationVerifier,
  AuthenticationOptionsIssuer,
  SignatureCounterService,
  PinTrustChecker,
  // sessions/
  CarriedSessionService,
  CookieService,
  OpaqueTokenRepository,
  RequestTokenReader,
  SessionListService,
  TokenService,
  TokenValidator,
  LegacyCookieService,
  // passkeys/
  AccountLock,
  CodeTable,
  CommitChecker,
  UserDataErasers,
  EnrollmentTokenService,
  PasskeyRepository,
  PublicKeyEncryption,
  UserHandleService,
  // realms/, storage/, events/, observability/, rate-limit/ and relying-party/
  RealmService,
  Pruner,
  EventBus,
  { provide: PasskeyEvents, useExisting: EventBus },
  DebugLog,
  TelemetryService,
  RateLimitService,
  RelyingPartyService,
];

/**
 * Every realm exports these, because any instance serves the whole app. `AccessCheckerLocator` is not public,
 * but `PasskeyGuard` injects it, and Nest builds that guard inside whichever module of the app uses it.
 */
export const SAME_FOR_EVERY_REALM = [AccessCheckerLocator, PasskeyGuard, WebAuthnService];

export const PUBLIC_SERVICES = [
  AttestationMetadataService,
  PasskeyAccountService,
  PasskeyCeremonies,
  PasskeyService,
];

/** The app gets these through `getRealmToken`, and those of the default realm by their classes too. */
export const SERVICES_OF_A_REALM = [
  ...PUBLIC_SERVICES,
  PasskeyEvents,
  PasskeySessions,
  PasskeyStorage,
  // This one is not public. `nestjs-passkey/testing` needs it.
  RelyingPartyService,
];

/** These are exported only so that the autofill and App Attest modules can inject them. */
export const EXPORTS_FOR_OPTIONAL_MODULES = [
  ChallengeService,
  CookieService,
  DebugLog,
  PasskeyStorage,
  RateLimitService,
  RelyingPartyService,
  RequestAuthenticator,
  SETTINGS,
  UserDataErasers,
  UserService,
];
