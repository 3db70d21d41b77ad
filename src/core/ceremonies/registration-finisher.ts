import { Inject, Injectable } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { EnrollmentTokenService, type Enrollment } from '../passkeys/enrollment-token.service.js';
import type { NewPasskey } from '../passkeys/passkey.repository.js';
import { AccountLock } from '../passkeys/ways-in/account-lock.js';
import type { LockedAccount } from '../passkeys/ways-in/locked-account.js';
import type { Passkey } from '../../storage/passkey.js';
import { withNotes } from '../../storage/passkey-notes.js';
import { assertActive, type Account } from '../users/account.js';
import { providerOf } from '../webauthn/aaguid.js';
import { ceremonyEventFields, type RegistrationContext } from './ceremony-context.js';
import { CeremonyObserver } from './ceremony-observer.js';
import { challengeSubjects } from './challenge.service.js';
import { PolicyRunner } from './policy-runner.js';
import { RegistrationVerifier, type VerifiedPasskey } from './registration-verifier.js';

interface RegistrationSteps {
  /** Runs under the account's lock, before the passkey is stored. It may refuse, or change the account. */
  beforeStoring?: (account: LockedAccount, passkey: NewPasskey) => Promise<void> | void;
  /** Runs in the same transaction, after the passkey is stored. */
  afterStoring?: (account: LockedAccount, passkey: Passkey) => Promise<void>;
  /** How the user came to add the passkey. */
  way?: Parameters<LockedAccount['add']>[2];
}

/**
 * Verifies a new passkey and stores it. This is the second half of a registration.
 * `RegistrationOptionsIssuer` does the first. The caller must already have made sure that the request may add
 * a passkey to this account.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential
 */
@Injectable()
export class RegistrationFinisher {
  constructor(
    private readonly verifier: RegistrationVerifier,
    private readonly lock: AccountLock,
    private readonly enrollments: EnrollmentTokenService,
    private readonly policies: PolicyRunner,
    private readonly events: EventBus,
    private readonly observer: CeremonyObserver,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** `response` is what the client sent. */
  async finish(
    response: unknown,
    account: Account,
    context: RegistrationContext,
    { beforeStoring, afterStoring, way }: RegistrationSteps = {},
  ): Promise<Passkey> {
    try {
      return await this.observer.observe('registration', response, context, async () => {
        const subject = challengeSubjects.user(account);
        const verified = await this.verifier.verify(response, subject, context);
        const approved = await this.approve(verified, account, context);
        return this.lock.run(account.id, async (locked) => {
          await beforeStoring?.(locked, approved);
          const passkey = await locked.add(approved, verified.publicKey, way);
          await locked.emitAfterCommit(
            'passkey.registered',
            { ...ceremonyEventFields(context), ...passkeyEventFields(passkey) },
            { relyingParty: context.relyingParty, isSilent: way === 'recovery' },
          );
          await afterStoring?.(locked, passkey);
          return passkey;
        });
      });
    } catch (error) {
      if (error instanceof PasskeyError) {
        this.events.emit('passkey.registration_failed', {
          ...ceremonyEventFields(context),
          userId: account.id,
          code: error.code,
        });
      }
      throw error;
    }
  }

  /** Like `finish`, for the holder of a token from `createEnrollment`. It uses the token up. */
  finishEnrollment(
    response: unknown,
    enrollment: Enrollment,
    context: RegistrationContext,
  ): Promise<Passkey> {
    return this.finish(response, enrollment.account, context, {
      beforeStoring: ({ storage }, passkey) => {
        passkey.capabilities = withNotes(passkey.capabilities, { addedWith: 'enrollment' });
        return this.enrollments.spend(enrollment, storage);
      },
      way: 'enrollment',
    });
  }

  /** Decides whether this user may have this passkey, and returns the record to store. */
  async approve(
    { fields, extensions }: VerifiedPasskey,
    account: Account,
    { request }: RegistrationContext,
  ): Promise<NewPasskey> {
    await assertActive(account, this.settings);
    const { userHandle, ...shownToPolicies } = fields;
    const labelAndMetadata = await this.policies.beforeRegistration({
      user: account.user,
      passkey: { ...shownToPolicies, provider: providerOf(fields.aaguid) },
      userVerified: fields.uvInitialized,
      extensions,
      request,
    });
    return {
      ...fields,
      ...labelAndMetadata,
      userId: account.originalId,
      enabled: true,
      createdAt: new Date(),
      lastUsedAt: null,
    };
  }
}
