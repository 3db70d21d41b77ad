import type { PasskeyRequest } from '../request/http-exchange.js';
import type { Passkey } from '../../storage/passkey.js';

/**
 * What a policy returns. `false` or `{ refuse: message }` stops the ceremony with `policy_refused`. `true`,
 * or no value, lets it go on.
 */
type Verdict<Changes = never> = boolean | { refuse: string } | Changes | undefined;
/** A policy may be async, and need not return anything. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- see above
type Answer<T> = T | void | Promise<T | void>;

/** The results of WebAuthn extensions, each under the name of its extension. */
export interface ExtensionOutputs {
  /**
   * What the authenticator reported, such as `credProtect` and `minPinLength`. At a registration, only a
   * trusted attestation shows that a real authenticator made these values.
   */
  authenticator: Readonly<Record<string, unknown>>;
  /** What the browser reported, such as `credProps` and `largeBlob`. A client can send anything here. */
  client: Readonly<Record<string, unknown>>;
}

/** A new passkey that has been verified, but is not stored yet. */
export interface RegistrationAttempt<User = object> {
  user: User;
  /** The new passkey. Its label and metadata include the changes that earlier policies made. */
  passkey: Readonly<
    Pick<
      Passkey,
      | 'rpId'
      | 'credentialId'
      | 'algorithm'
      | 'aaguid'
      | 'provider'
      | 'transports'
      | 'backupEligible'
      | 'backedUp'
      | 'attestation'
      | 'capabilities'
      | 'label'
      | 'metadata'
    >
  >;
  /**
   * Whether the authenticator checked a PIN or biometrics. It is also true for a passkey that can be synced
   * and was added without a prompt.
   */
  userVerified: boolean;
  /** The module always sets this field. */
  extensions?: ExtensionOutputs;
  /** This field is missing if you called `PasskeyCeremonies` without a request. */
  request?: PasskeyRequest;
}

/**
 * A login or a verification whose signature is right, but for which no token or proof has been issued yet.
 */
export interface AuthenticationAttempt<User = object> {
  user: User;
  /** The passkey as it was stored before this use. */
  passkey: Readonly<Passkey>;
  /** Whether the authenticator checked a PIN or biometrics, and the module trusts that check. */
  userVerified: boolean;
  /** Whether the passkey says now that it can be synced. */
  backupEligible: boolean;
  /** Whether the passkey says now that it is synced. */
  backedUp: boolean;
  /** Whether `backupEligible` differs from what the passkey said at its registration. */
  backupEligibilityChanged: boolean;
  /** A `verification` is a second factor, a step-up or the confirmation of a request. */
  purpose: 'login' | 'verification';
  /** This field is missing if a registration signs the user in. `beforeRegistration` then had the results. */
  extensions?: ExtensionOutputs;
  /** This field is missing if you called `PasskeyCeremonies` without a request. */
  request?: PasskeyRequest;
}

/** A request to `DELETE /account`, from a user who has just shown a passkey. */
export interface AccountDeletionAttempt<User = object> {
  user: User;
  /** The passkey that the user has shown. */
  passkey: Readonly<Passkey>;
  request: PasskeyRequest;
}

/**
 * A rule of your own. List its class in the `policies` option. Policies run in that order, after the
 * signature is verified. A policy that throws also stops the ceremony.
 *
 * @example
 * ```ts
 * export class NoSyncedAdminPasskeys implements PasskeyPolicy<User> {
 *   beforeRegistration({ user, passkey }: RegistrationAttempt<User>) {
 *     if (user.isAdmin && passkey.backupEligible) return { refuse: 'Use a security key.' };
 *   }
 * }
 * ```
 */
export interface PasskeyPolicy<User = object> {
  /**
   * Runs before a passkey is stored. It may also return a `label` for the passkey, and `metadata` to add to
   * it.
   */
  beforeRegistration?(
    attempt: RegistrationAttempt<User>,
  ): Answer<Verdict<{ label?: string; metadata?: Record<string, unknown> }>>;
  /** Runs before a token or a proof is issued. */
  beforeAuthentication?(attempt: AuthenticationAttempt<User>): Answer<Verdict>;
  /** Runs before a user deletes their own account, with the option `deleteAccount`. */
  beforeAccountDeletion?(attempt: AccountDeletionAttempt<User>): Answer<Verdict>;
}
