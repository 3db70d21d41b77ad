import { OwnPasskeysService } from '../../core/account/own-passkeys.service.js';
import { PasskeyAccountService } from '../services/passkey-account.service.js';
import { PasskeyService } from '../services/passkey.service.js';
import { RegistrantService } from '../../core/account/registrant.service.js';
import { AttestationMetadataService } from '../../core/ceremonies/attestation-metadata.service.js';
import { AuthenticationFinisher } from '../../core/ceremonies/authentication-finisher.js';
import { AuthenticationOptionsIssuer } from '../../core/ceremonies/authentication-options-issuer.js';
import { AuthenticationService } from '../../core/ceremonies/authentication.service.js';
import { CeremonyObserver } from '../../core/ceremonies/ceremony-observer.js';
import { ChallengeService } from '../../core/ceremonies/challenge.service.js';
import { DecoyPasskeyService } from '../../core/ceremonies/decoy-passkey.service.js';
import { PasskeyCeremonies } from '../services/passkey.ceremonies.js';
import { PinTrustChecker } from '../../core/ceremonies/pin-trust-checker.js';
import { RegistrationFinisher } from '../../core/ceremonies/registration-finisher.js';
import { RegistrationOptionsIssuer } from '../../core/ceremonies/registration-options-issuer.js';
import { RegistrationVerifier } from '../../core/ceremonies/registration-verifier.js';
import { SignatureCounterService } from '../../core/ceremonies/signature-counter.service.js';
import { EventBus } from '../../core/events/event-bus.js';
import { PasskeyEvents } from '../../core/events/passkey.events.js';
import { AccessChecker } from '../guard/access-checker.js';
import { AccessCheckerLocator } from '../guard/access-checker-locator.js';
import { AppAuthGuardRunner } from '../guard/app-auth-guard-runner.js';
import { PasskeyGuard } from '../guard/passkey.guard.js';
import { PasskeyStrategy } from '../guard/passkey.strategy.js';
import { RequestAuthenticator } from '../guard/request-authenticator.js';
import { TokenVerifier } from '../guard/token-verifier.js';
import { DebugLog } from '../../core/observability/debug-log.js';
import { TelemetryService } from '../../core/observability/telemetry.service.js';
import { SETTINGS } from '../../core/options/settings.js';
import { EnrollmentTokenService } from '../../core/passkeys/enrollment-token.service.js';
import { PasskeyRepository } from '../../core/passkeys/passkey.repository.js';
import { PublicKeyEncryption } from '../../core/passkeys/public-key-encryption.js';
import { UserHandleService } from '../../core/passkeys/user-handle.service.js';
import { AccountLock } from '../../core/passkeys/ways-in/account-lock.js';
import { CodeTable } from '../../core/passkeys/ways-in/code-table.js';
import { CommitChecker } from '../../core/passkeys/ways-in/commit-checker.js';
import { OtherUserData } from '../../core/passkeys/ways-in/other-user-data.js';
import { RateLimitService } from '../../core/rate-limit/rate-limit.service.js';
import { RealmService } from '../../core/realms/realm.service.js';
import { RelyingPartyService } from '../../core/relying-party/relying-party.service.js';
import { CarriedSessionService } from '../../core/sessions/carried-session.service.js';
import { CookieService } from '../../core/sessions/cookie.service.js';
import { LegacyCookieService } from '../../core/sessions/legacy-cookie.service.js';
import { OpaqueTokenRepository } from '../../core/sessions/opaque-token.repository.js';
import { PasskeySessions } from '../../core/sessions/passkey-sessions.js';
import { RequestTokenReader } from '../../core/sessions/request-token-reader.js';
import { SessionListService } from '../../core/sessions/session-list.service.js';
import { TokenValidator } from '../../core/sessions/token-validator.js';
import { TokenService } from '../../core/sessions/token.service.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import { Pruner } from '../../storage/pruner.js';
import { UserService } from '../../core/users/user.service.js';
import { WebAuthnService } from '../../core/webauthn/webauthn.service.js';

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
  OtherUserData,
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
  OtherUserData,
  UserService,
];
