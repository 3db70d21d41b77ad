import { Inject, Injectable } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { EnrollmentTokenService, type Enrollment } from '../passkeys/enrollment-token.service.js';
import { credentialExists } from '../passkeys/passkey-errors.js';
import {
  COUNTED_PASSKEYS,
  PasskeyRepository,
  type NewPasskey,
} from '../passkeys/passkey.repository.js';
import type { Passkey } from '../storage/passkey.js';
import type { Account } from '../users/account.js';
import { assertActive } from '../users/active-users.js';
import { providerOf } from '../webauthn/aaguid.js';
import { ceremonyEventFields, type RegistrationContext } from './ceremony-context.js';
import { CeremonyObserver } from './ceremony-observer.js';
import { challengeSubjects } from './challenge-subjects.js';
import { DecoyPasskeyService } from './decoy-passkey.service.js';
import { PolicyRunner } from './policy-runner.js';
import { RegistrationVerifier, type VerifiedPasskey } from './registration-verifier.js';

type StorePasskey = (passkey: NewPasskey, publicKey: Uint8Array) => Promise<Passkey>;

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
    private readonly passkeys: PasskeyRepository,
    private readonly enrollments: EnrollmentTokenService,
    private readonly decoys: DecoyPasskeyService,
    private readonly policies: PolicyRunner,
    private readonly events: EventBus,
    private readonly observer: CeremonyObserver,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /**
   * `response` is what the client sent. A caller that must change more than the passkey, as a recovery does,
   * passes a `store` function of its own.
   */
  async finish(
    response: unknown,
    account: Account,
    context: RegistrationContext,
    store: StorePasskey = (passkey, publicKey) => this.passkeys.add(passkey, publicKey),
  ): Promise<Passkey> {
    try {
      const passkey = await this.observer.observe('registration', response, context, async () => {
        const subject = challengeSubjects.user(account);
        const verified = await this.verifier.verify(response, subject, context);
        return store(await this.approve(verified, account, context), verified.publicKey);
      });
      this.events.emit('passkey.registered', {
        ...ceremonyEventFields(context),
        ...passkeyEventFields(passkey),
      });
      return passkey;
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
    return this.finish(response, enrollment.account, context, (passkey, publicKey) =>
      this.enrollments.redeem(enrollment, () =>
        this.passkeys.add(passkey, publicKey, COUNTED_PASSKEYS.enrollment),
      ),
    );
  }

  /** Decides whether this user may have this passkey, and returns the record to store. */
  async approve(
    { fields, extensions }: VerifiedPasskey,
    account: Account,
    { relyingParty, request }: RegistrationContext,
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
    // A decoy's id is refused as if it were taken. Otherwise an attacker could tell decoys from real ids by
    // trying to register them.
    if (this.decoys.isDecoy(Buffer.from(fields.credentialId, 'base64url'), relyingParty))
      throw credentialExists();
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
