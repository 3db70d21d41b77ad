import { Inject, Injectable } from '@nestjs/common';
import { assertActive } from '../users/active-users.js';
import {
  backupEligibilityChanges,
  wasBackupEligibleAtRegistration,
} from '../passkeys/backup-eligibility.js';
import type { Passkey } from '../storage/typeorm/entities/passkey.entity.js';
import { PasskeyStore, unknownCredential } from '../passkeys/passkey.repository.js';
import { Users, type Account } from '../users/user.service.js';
import { PasskeyError } from '../errors/passkey.error.js';
import type { Grant } from '../sessions/token.service.js';
import { toBase64Url } from '../crypto/base64.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { about, EventBus } from '../events/passkey.events.js';
import { Assertion } from '../webauthn/credential.js';
import { invalidSignature, WebAuthnService } from '../webauthn/webauthn.service.js';
import type { VerifiedAssertion } from '../webauthn/webauthn.types.js';
import { whereFrom, type Call } from './ceremony-context.js';
import { Challenges, type Challenge } from './challenge.service.js';
import { assertEnabled, Counters } from './signature-counter-checker.js';
import { Decoys } from './decoy-passkey.service.js';
import { Policies, type AuthenticationAttempt } from './policy-runner.js';
import { subjects } from './challenge-subjects.js';
import { Vouching } from './user-verification-approver.js';

export interface AuthenticationCall extends Call {
  /** A guard's challenge is good for a verification, never for a login. */
  purpose: AuthenticationAttempt['purpose'];
  /** The id of the user whom the app's own login vouches for. Asked only when it matters. */
  vouchedFor?: () => Promise<string | undefined>;
  /** Whether the app's own code gets the result, and so could make a login of its own from it. */
  isHandedToApp: boolean;
}

/** An assertion whose signature is right. */
interface Signed {
  assertion: Assertion;
  challenge: Challenge;
  passkey: Passkey;
  result: VerifiedAssertion;
}

/** The finish of WebAuthn 7.2. */
@Injectable()
export class Authentication {
  constructor(
    private readonly challenges: Challenges,
    private readonly webauthn: WebAuthnService,
    private readonly passkeys: PasskeyStore,
    private readonly users: Users,
    private readonly decoys: Decoys,
    private readonly counters: Counters,
    private readonly vouching: Vouching,
    private readonly policies: Policies,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async finish(json: unknown, call: AuthenticationCall): Promise<Grant> {
    let signed: Signed | undefined;
    try {
      signed = await this.verifySignature(json, call);
      // Only now is the caller known to hold the key, so only now may we say or change anything.
      return await this.admit(signed, call);
    } catch (error) {
      if (error instanceof PasskeyError) {
        this.events.emit('passkey.authentication_failed', {
          ...whereFrom(call),
          ...(signed && about(signed.passkey)),
          code: error.code,
        });
      }
      throw error;
    }
  }

  /** A decoy goes the whole way of a real passkey with a wrong signature. */
  private async verifySignature(
    json: unknown,
    { party, purpose }: AuthenticationCall,
  ): Promise<Signed> {
    const assertion = json instanceof Assertion ? json : new Assertion(json);
    const challenge = this.challenges.open(
      assertion.clientData.challenge,
      party,
      purpose === 'login' ? ['login'] : ['login', 'guard'],
    );
    const found = await this.passkeys.findByCredential(
      party.id,
      toBase64Url(assertion.credentialId),
    );
    if (!found && !this.decoys.recognises(assertion.credentialId, party)) throw unknownCredential();
    const result = await this.webauthn.verifyAssertion(
      assertion,
      challenge.expected,
      found ?? this.decoys,
    );
    if (!found) throw invalidSignature();
    return { assertion, challenge, passkey: found.passkey, result };
  }

  private async admit(
    { assertion, challenge, passkey, result }: Signed,
    call: AuthenticationCall,
  ): Promise<Grant> {
    const { purpose, request } = call;
    const account = await this.users.ownerOf(passkey);
    if (!account) throw unknownCredential();
    assertNamed(challenge, passkey, account);
    assertUserHandle(challenge, passkey, assertion.userHandle);
    const userVerified =
      result.userVerified && (passkey.uvInitialized || (await this.isVouchedFor(account, call)));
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
    if (!userVerified && (await mayBecomeAppLogin(account, call)))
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
    { request, vouchedFor }: AuthenticationCall,
  ): Promise<boolean> {
    if (!request || (await vouchedFor?.()) !== account.id) return false;
    return this.vouching.acceptsAppLogin(account, request);
  }
}

/** A user whom the app has already signed in gains no login from the assertion. */
async function mayBecomeAppLogin(
  account: Account,
  { isHandedToApp, vouchedFor }: AuthenticationCall,
): Promise<boolean> {
  return isHandedToApp && (await vouchedFor?.()) !== account.id;
}

function notAllowed(message: string): PasskeyError {
  return new PasskeyError('credential_not_allowed', message);
}

function assertNamed({ subject }: Challenge, passkey: Passkey, account: Account): void {
  if (subject === undefined) return;
  if (
    ![
      subjects.user(account),
      subjects.email(account.email),
      subjects.credential(passkey.credentialId),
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
