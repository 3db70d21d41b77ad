import { Inject, Injectable } from '@nestjs/common';
import { toBase64Url } from '../crypto/base64.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import {
  backupEligibilityChanges,
  wasBackupEligibleAtRegistration,
} from '../passkeys/backup-eligibility.js';
import { unknownCredential } from '../passkeys/passkey-errors.js';
import { PasskeyRepository } from '../passkeys/passkey.repository.js';
import type { AuthenticationResult } from '../sessions/authentication-result.js';
import type { Passkey } from '../storage/passkey.js';
import type { Account } from '../users/account.js';
import { assertActive } from '../users/active-users.js';
import { UserService } from '../users/user.service.js';
import { Assertion } from '../webauthn/credential.js';
import { invalidSignature, WebAuthnService } from '../webauthn/webauthn.service.js';
import type { VerifiedAssertion } from '../webauthn/webauthn.types.js';
import { ceremonyEventFields, type CeremonyContext } from './ceremony-context.js';
import { challengeSubjects } from './challenge-subjects.js';
import { ChallengeService, type Challenge } from './challenge.service.js';
import { DecoyPasskeyService } from './decoy-passkey.service.js';
import { PolicyRunner, type AuthenticationAttempt } from './policy-runner.js';
import { assertEnabled, SignatureCounterChecker } from './signature-counter-checker.js';
import { UserVerificationApprover } from './user-verification-approver.js';

export interface AuthenticationContext extends CeremonyContext {
  /** A guard's challenge is good for a verification, never for a login. */
  purpose: AuthenticationAttempt['purpose'];
  /** The id of the user whom the app's own login vouches for. Asked only when it matters. */
  userIdFromAppLogin?: () => Promise<string | undefined>;
  /** Whether the app's own code gets the result, and so could make a login of its own from it. */
  appReceivesResult: boolean;
}

/** An assertion whose signature is right. */
interface Signed {
  assertion: Assertion;
  challenge: Challenge;
  passkey: Passkey;
  owner?: object | null;
  result: VerifiedAssertion;
}

/** The finish of WebAuthn 7.2. */
@Injectable()
export class AuthenticationCeremony {
  constructor(
    private readonly challenges: ChallengeService,
    private readonly webauthn: WebAuthnService,
    private readonly passkeys: PasskeyRepository,
    private readonly users: UserService,
    private readonly decoys: DecoyPasskeyService,
    private readonly counters: SignatureCounterChecker,
    private readonly vouching: UserVerificationApprover,
    private readonly policies: PolicyRunner,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async finish(json: unknown, context: AuthenticationContext): Promise<AuthenticationResult> {
    let signed: Signed | undefined;
    try {
      signed = await this.verifySignature(json, context);
      // Only now is the caller known to hold the key, so only now may we say or change anything.
      return await this.admit(signed, context);
    } catch (error) {
      if (error instanceof PasskeyError) {
        this.events.emit('passkey.authentication_failed', {
          ...ceremonyEventFields(context),
          ...(signed && passkeyEventFields(signed.passkey)),
          code: error.code,
        });
      }
      throw error;
    }
  }

  /** A decoy goes the whole way of a real passkey with a wrong signature. */
  private async verifySignature(
    json: unknown,
    { relyingParty, purpose }: AuthenticationContext,
  ): Promise<Signed> {
    const assertion = json instanceof Assertion ? json : new Assertion(json);
    const challenge = this.challenges.open(
      assertion.clientData.challenge,
      relyingParty,
      purpose === 'login' ? ['login'] : ['login', 'guard'],
    );
    const found = await this.passkeys.findByCredential(
      relyingParty.id,
      toBase64Url(assertion.credentialId),
    );
    if (!found && !this.decoys.isDecoy(assertion.credentialId, relyingParty))
      throw unknownCredential();
    const result = await this.webauthn.verifyAssertion(
      assertion,
      challenge.expected,
      found ?? this.decoys,
    );
    if (!found) throw invalidSignature();
    return { assertion, challenge, passkey: found.passkey, owner: found.owner, result };
  }

  private async admit(
    { assertion, challenge, passkey, owner, result }: Signed,
    context: AuthenticationContext,
  ): Promise<AuthenticationResult> {
    const { purpose, request } = context;
    const account = await this.users.ownerOf({ passkey, owner });
    if (!account) throw unknownCredential();
    assertNamed(challenge, passkey, account);
    assertUserHandle(challenge, passkey, assertion.userHandle);
    const userVerified =
      result.userVerified && (passkey.uvInitialized || (await this.isVouchedFor(account, context)));
    assertUserVerified(challenge, userVerified);
    await this.challenges.spend(challenge);
    assertEnabled(passkey);
    await this.counters.check(passkey, result, challenge);
    await assertActive(account, this.settings);
    const { backupEligible, backedUp } = result;
    await this.policies.beforeAuthentication({
      user: account.user,
      passkey,
      userVerified,
      backupEligible,
      backedUp,
      backupEligibilityChanged:
        backupEligible !== wasBackupEligibleAtRegistration(passkey, backupEligible),
      purpose,
      request,
    });
    const use = {
      ...backupEligibilityChanges(passkey, backupEligible),
      backedUp,
      lastUsedAt: new Date(),
      ...(userVerified && { uvInitialized: userVerified }),
    };
    await this.counters.recordUse(passkey, use, result, challenge);
    if (!userVerified && (await mayBecomeAppLogin(account, context)))
      await this.vouching.distrustAppLogins(account);
    return {
      account,
      passkey,
      userVerified,
      verifiedAt: use.lastUsedAt.getTime(),
      requestDigest: challenge.detail?.toString('hex'),
    };
  }

  private async isVouchedFor(
    account: Account,
    { request, userIdFromAppLogin }: AuthenticationContext,
  ): Promise<boolean> {
    if (!request || (await userIdFromAppLogin?.()) !== account.id) return false;
    return this.vouching.acceptsAppLogin(account, request);
  }
}

/** A user whom the app has already signed in gains no login from the assertion. */
async function mayBecomeAppLogin(
  account: Account,
  { appReceivesResult, userIdFromAppLogin }: AuthenticationContext,
): Promise<boolean> {
  return appReceivesResult && (await userIdFromAppLogin?.()) !== account.id;
}

function notAllowed(message: string): PasskeyError {
  return new PasskeyError('credential_not_allowed', message);
}

function assertNamed({ subject }: Challenge, passkey: Passkey, account: Account): void {
  if (subject === undefined) return;
  if (
    ![
      challengeSubjects.user(account),
      challengeSubjects.email(account.email),
      challengeSubjects.credential(passkey.credentialId),
    ].includes(subject)
  ) {
    throw notAllowed('The challenge was issued for another passkey.');
  }
}

function assertUserHandle(
  { subject }: Challenge,
  passkey: Passkey,
  userHandle: Buffer | undefined,
): void {
  if (!userHandle && subject === undefined)
    throw notAllowed('A login that names nobody needs response.userHandle.');
  if (userHandle && toBase64Url(userHandle) !== passkey.userHandle)
    throw notAllowed("response.userHandle is not this passkey's.");
}

function assertUserVerified(challenge: Challenge, userVerified: boolean): void {
  if (challenge.requireUserVerification && !userVerified) {
    throw new PasskeyError(
      'user_not_verified',
      'This passkey was added without a PIN or biometrics, and no other login has vouched for it since. Use another passkey, or replace this one.',
    );
  }
}
