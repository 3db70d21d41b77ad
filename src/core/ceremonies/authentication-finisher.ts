import { Inject, Injectable } from '@nestjs/common';
import type { Passkey } from '../../storage/passkey.js';
import {
  backupEligibilityChanges,
  notesOf,
  wasBackupEligibleAtRegistration,
  withNotes,
} from '../../storage/passkey-notes.js';
import type { FoundPasskey, PasskeyUse } from '../../storage/passkey.store.js';
import { toBase64Url } from '../crypto/base64.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import {
  passkeyDisabled,
  PasskeyRepository,
  unknownCredential,
} from '../passkeys/passkey.repository.js';
import { UNKNOWN_USER_HANDLE } from '../passkeys/user-handle.service.js';
import type { AuthenticationResult } from '../sessions/authentication-result.js';
import { assertActive, type Account } from '../users/account.js';
import { UserService } from '../users/user.service.js';
import { Assertion } from '../webauthn/credential.js';
import { invalidSignature, WebAuthnService } from '../webauthn/webauthn.service.js';
import type { VerifiedAssertion } from '../webauthn/webauthn.types.js';
import { ceremonyEventFields, type AuthenticationContext } from './ceremony-context.js';
import { ChallengeService, challengeSubjects, type Challenge } from './challenge.service.js';
import { DecoyPasskeyService } from './decoy-passkey.service.js';
import type { AuthenticationAttempt, ExtensionOutputs } from './passkey-policy.js';
import { PinTrustChecker } from './pin-trust-checker.js';
import { PolicyRunner } from './policy-runner.js';
import { SignatureCounterService } from './signature-counter.service.js';

/**
 * An assertion whose signature is right, with the challenge that it answers and the passkey that signed it.
 */
interface SignedAssertion extends FoundPasskey<Passkey> {
  assertion: VerifiedAssertion;
  challenge: Challenge;
  extensions: ExtensionOutputs;
}

/**
 * Verifies an assertion, which is the response that an authenticator signs when a user signs in. This is the
 * second half of an authentication. `AuthenticationOptionsIssuer` does the first.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion
 */
@Injectable()
export class AuthenticationFinisher {
  constructor(
    private readonly challenges: ChallengeService,
    private readonly webauthn: WebAuthnService,
    private readonly passkeys: PasskeyRepository,
    private readonly users: UserService,
    private readonly decoys: DecoyPasskeyService,
    private readonly counters: SignatureCounterService,
    private readonly pinTrust: PinTrustChecker,
    private readonly policies: PolicyRunner,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** `response` is what the client sent, or an `Assertion` that was already decoded from it. */
  async finish(response: unknown, context: AuthenticationContext): Promise<AuthenticationResult> {
    let signed: SignedAssertion | undefined;
    try {
      signed = await this.verifySignature(response, context);
      // The caller is now known to hold the private key. Before this point, nothing about an account may be
      // revealed or changed.
      return await this.checkAndRecordUse(signed, context);
    } catch (error) {
      this.emitIfRefused(error, signed?.passkey, context);
      throw error;
    }
  }

  /**
   * Treats the registration of a passkey as its first use, for `login: true` at `/register`. The app's rules
   * for a login apply as they do to an assertion.
   */
  async finishWithNewPasskey(
    passkey: Passkey,
    account: Account,
    context: AuthenticationContext,
  ): Promise<AuthenticationResult> {
    const { uvInitialized: userVerified, backupEligible, backedUp } = passkey;
    try {
      await this.runPolicies(passkey, { backupEligible, backedUp }, account, userVerified, context);
      const lastUsedAt = new Date();
      if (!(await this.passkeys.recordUse(passkey, { backupEligible, backedUp, lastUsedAt })))
        throw passkeyDisabled();
      if (!userVerified) await this.pinTrust.recordUnverifiedUse(account, context);
      return { account, passkey, userVerified, verifiedAt: lastUsedAt.getTime() };
    } catch (error) {
      this.emitIfRefused(error, passkey, context);
      throw error;
    }
  }

  private emitIfRefused(
    error: unknown,
    passkey: Passkey | undefined,
    context: AuthenticationContext,
  ): void {
    if (!(error instanceof PasskeyError)) return;
    this.events.emit('passkey.authentication_failed', {
      ...ceremonyEventFields(context),
      ...(passkey && passkeyEventFields(passkey)),
      code: error.code,
    });
  }

  private async verifySignature(
    response: unknown,
    { relyingParty, purpose }: AuthenticationContext,
  ): Promise<SignedAssertion> {
    const unverified = response instanceof Assertion ? response : new Assertion(response);
    // A challenge that the guard issued with a 403 is good for a verification, but never for a login.
    const purposes = purpose === 'login' ? (['login'] as const) : (['login', 'guard'] as const);
    const challenge = this.challenges.open(unverified.clientData.challenge, relyingParty, purposes);

    const found = await this.passkeys.findByCredential(
      relyingParty.id,
      toBase64Url(unverified.credentialId),
    );
    if (!found && !this.decoys.isDecoy(unverified.credentialId, relyingParty))
      throw unknownCredential();
    // A decoy is checked like a real passkey, so that it fails exactly as a real one with a wrong signature
    // does.
    const publicKey = found?.publicKey ?? this.decoys.publicKey;
    const assertion = await this.webauthn.verifyAssertion(unverified, challenge.expected, {
      publicKey,
    });
    if (!found) throw invalidSignature();
    const extensions = { authenticator: assertion.extensions, client: unverified.clientExtensions };
    return { assertion, challenge, extensions, passkey: found.passkey, owner: found.owner };
  }

  private async checkAndRecordUse(
    signed: SignedAssertion,
    context: AuthenticationContext,
  ): Promise<AuthenticationResult> {
    const { assertion, challenge, passkey, extensions } = signed;
    const account = await this.users.ownerOf(signed);
    if (!account) throw unknownCredential();

    assertChallengeAllowsPasskey(signed, account);
    assertUserHandleMatches(signed);
    const userVerified =
      assertion.userVerified && (await this.pinTrust.isTrusted(passkey, account, context));
    assertUserVerifiedIfRequired(challenge, userVerified);
    // The challenge is spent before the counter is checked, so that a replay is never taken for a cloned
    // passkey.
    await this.challenges.spend(challenge);
    if (!passkey.enabled) throw passkeyDisabled();
    await this.counters.check(passkey, assertion, challenge);
    await assertActive(account, this.settings);
    const { backupEligible, backedUp } = assertion;
    const reported = { backupEligible, backedUp, extensions };
    await this.runPolicies(passkey, reported, account, userVerified, context);

    const usedAt = await this.recordUse(signed, userVerified);
    if (!userVerified) await this.pinTrust.recordUnverifiedUse(account, context);
    return {
      account,
      passkey,
      userVerified,
      verifiedAt: usedAt.getTime(),
      requestDigest: challenge.requestDigest,
    };
  }

  /** @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 19) */
  private runPolicies(
    passkey: Passkey,
    {
      backupEligible,
      backedUp,
      extensions,
    }: Pick<AuthenticationAttempt, 'backupEligible' | 'backedUp' | 'extensions'>,
    account: Account,
    userVerified: boolean,
    { purpose, request }: AuthenticationContext,
  ): Promise<void> {
    return this.policies.beforeAuthentication({
      user: account.user,
      passkey,
      userVerified,
      backupEligible,
      backedUp,
      backupEligibilityChanged:
        backupEligible !== wasBackupEligibleAtRegistration(passkey, backupEligible),
      purpose,
      extensions,
      request,
    });
  }

  /** @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 24) */
  private async recordUse(
    { passkey, assertion, challenge }: SignedAssertion,
    userVerified: boolean,
  ): Promise<Date> {
    const backupChanges = backupEligibilityChanges(passkey, assertion.backupEligible);
    const use = {
      backedUp: assertion.backedUp,
      lastUsedAt: new Date(),
      ...backupChanges,
      ...(userVerified && { uvInitialized: userVerified }),
      ...userHandleChanges(passkey, assertion, backupChanges.capabilities),
    };
    await this.counters.recordUse(passkey, use, assertion, challenge);
    return use.lastUsedAt;
  }
}

/**
 * An imported passkey without a handle adopts the one that the client sent. One that came with its handle is
 * marked at its first use, because after that nothing else would tell `GET /signals` that it was not adopted.
 */
function userHandleChanges(
  passkey: Passkey,
  assertion: VerifiedAssertion,
  capabilities = passkey.capabilities,
): Pick<PasskeyUse, 'userHandle' | 'capabilities'> {
  if (passkey.userHandle === UNKNOWN_USER_HANDLE)
    return assertion.userHandle ? { userHandle: toBase64Url(assertion.userHandle) } : {};
  if (!notesOf(passkey).hasImportedUserHandle || passkey.lastUsedAt) return {};
  return { capabilities: withNotes(capabilities, { hadUserHandleBeforeUse: true }) };
}

/**
 * If the options were asked for one user, email or credential, the passkey must belong to it.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (steps 5 and 6)
 */
function assertChallengeAllowsPasskey(
  { challenge, passkey }: SignedAssertion,
  account: Account,
): void {
  if (challenge.subject === undefined) return;
  const subjectsOfPasskey = [
    challengeSubjects.user(account),
    challengeSubjects.email(account.email),
    challengeSubjects.credential(passkey.credentialId),
  ];
  if (!subjectsOfPasskey.includes(challenge.subject))
    throw notAllowed('The challenge was issued for another passkey.');
}

/**
 * The user handle is the id by which the authenticator knows the user. It may be missing only if the options
 * were asked for a particular user, email or credential.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 6)
 */
function assertUserHandleMatches({
  challenge,
  passkey,
  assertion: { userHandle },
}: SignedAssertion): void {
  if (!userHandle && challenge.subject === undefined)
    throw notAllowed('A login that names nobody needs response.userHandle.');
  // An imported passkey adopts this handle. It may be another user's, but the passkey alone decides who
  // signs in, and `GET /signals` leaves an adopted handle out.
  if (passkey.userHandle === UNKNOWN_USER_HANDLE) return;
  if (userHandle && toBase64Url(userHandle) !== passkey.userHandle)
    throw notAllowed("response.userHandle is not this passkey's.");
}

/**
 * `WebAuthnService` has checked that the authenticator reports a PIN or biometrics. Here the module must also
 * trust that report.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 17)
 */
function assertUserVerifiedIfRequired(challenge: Challenge, userVerified: boolean): void {
  if (challenge.requireUserVerification && !userVerified) {
    throw new PasskeyError(
      'user_not_verified',
      'This passkey was added without a PIN or biometrics, and no other login has vouched for it since. Use another passkey, or replace this one.',
    );
  }
}

function notAllowed(message: string): PasskeyError {
  return new PasskeyError('credential_not_allowed', message);
}
