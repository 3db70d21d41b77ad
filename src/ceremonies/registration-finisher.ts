import { Inject, Injectable } from '@nestjs/common';
import { toBase64Url } from '../crypto/base64.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import {
  countsAgainstNewPasskey,
  EnrollmentTokenService,
  type Enrollment,
} from '../passkeys/enrollment-token.service.js';
import { defaultLabel, readLabel, readMetadata } from '../passkeys/label-and-metadata.js';
import { credentialExists } from '../passkeys/passkey-errors.js';
import { PasskeyRepository, type NewPasskey } from '../passkeys/passkey.repository.js';
import { isRecord } from '../request/json-values.js';
import type { Passkey } from '../storage/passkey.js';
import type { Account } from '../users/account.js';
import { assertActive } from '../users/active-users.js';
import { providerOf } from '../webauthn/aaguid.js';
import { userNotVerified } from '../webauthn/checks.js';
import { NewCredential } from '../webauthn/credential.js';
import { WebAuthnService } from '../webauthn/webauthn.service.js';
import type { VerifiedRegistration } from '../webauthn/webauthn.types.js';
import { ceremonyEventFields, type CeremonyContext } from './ceremony-context.js';
import { challengeSubjects } from './challenge-subjects.js';
import { ChallengeService, type Challenge } from './challenge.service.js';
import { DecoyPasskeyService } from './decoy-passkey.service.js';
import { PolicyRunner } from './policy-runner.js';

export interface RegistrationContext extends CeremonyContext {
  /** This field is set if the user came with an enrollment token, in place of a login. */
  enrollment?: Enrollment;
  label?: string | null;
  metadata?: Record<string, unknown>;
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
    private readonly challenges: ChallengeService,
    private readonly webauthn: WebAuthnService,
    private readonly passkeys: PasskeyRepository,
    private readonly enrollments: EnrollmentTokenService,
    private readonly decoys: DecoyPasskeyService,
    private readonly policies: PolicyRunner,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** `response` is what the client sent. */
  async finish(
    response: unknown,
    account: Account,
    context: RegistrationContext,
  ): Promise<Passkey> {
    try {
      const passkey = await this.verifyAndStore(response, account, context);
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

  private async verifyAndStore(
    response: unknown,
    account: Account,
    context: RegistrationContext,
  ): Promise<Passkey> {
    const { relyingParty, request, enrollment } = context;
    const label = readLabel(context.label);
    const metadata = readMetadata(context.metadata ?? {});
    const credential = new NewCredential(response);

    const challenge = this.challenges.open(credential.clientData.challenge, relyingParty, [
      'registration',
    ]);
    assertIssuedTo(account, challenge);
    const verified = await this.verifyResponse(credential, challenge);
    const userVerified = countsAsUserVerified(verified, challenge);
    if (challenge.requireUserVerification && !userVerified) throw userNotVerified('registration');
    await this.challenges.spend(challenge);
    await assertActive(account, this.settings);

    const fields = {
      rpId: relyingParty.id,
      uvInitialized: userVerified,
      ...passkeyFieldsOf(verified, credential),
    };
    const labelAndMetadata = await this.policies.beforeRegistration({
      user: account.user,
      passkey: {
        ...fields,
        provider: providerOf(fields.aaguid),
        label: label ?? defaultLabel(fields.aaguid),
        metadata,
      },
      userVerified,
      request,
    });
    // A decoy's id is refused as if it were taken. Otherwise an attacker could tell decoys from real ids by
    // trying to register them.
    if (this.decoys.isDecoy(credential.credentialId, relyingParty)) throw credentialExists();

    const passkey = {
      ...fields,
      ...labelAndMetadata,
      userId: account.originalId,
      userHandle: challenge.userHandle,
      enabled: true,
      createdAt: new Date(),
      lastUsedAt: null,
    };
    return this.store(passkey, verified.publicKey, enrollment);
  }

  private verifyResponse(
    credential: NewCredential,
    challenge: Challenge,
  ): Promise<VerifiedRegistration> {
    const { expected, requireUserVerification, conditional, algorithms } = challenge;
    return this.webauthn.verifyRegistration(credential, {
      ...expected,
      // For a conditional registration, `countsAsUserVerified` decides instead.
      requireUserVerification: requireUserVerification && !conditional,
      conditional,
      algorithms,
      attestation: this.settings.attestation,
    });
  }

  private store(
    passkey: NewPasskey,
    publicKey: Uint8Array,
    enrollment: Enrollment | undefined,
  ): Promise<Passkey> {
    const add = () => this.passkeys.add(passkey, publicKey, countsAgainstNewPasskey(enrollment));
    return enrollment ? this.enrollments.redeem(enrollment, add) : add();
  }
}

/**
 * The passkey must go to the account for which the options were issued.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 29)
 */
function assertIssuedTo(
  account: Account,
  challenge: Challenge,
): asserts challenge is Challenge & { userHandle: string } {
  if (challenge.subject === challengeSubjects.user(account) && challenge.userHandle) return;
  throw new PasskeyError('challenge_invalid', 'The challenge was issued to another user.', {
    ceremony: 'registration',
  });
}

/**
 * In a conditional registration, a password manager adds a passkey without a prompt, so it cannot report that
 * it verified the user. A synced passkey still counts as verified, because the manager's own lock protects
 * it.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 16)
 */
function countsAsUserVerified(verified: VerifiedRegistration, { conditional }: Challenge): boolean {
  return verified.userVerified || (conditional === true && verified.backupEligible);
}

/** @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (steps 27 and 28) */
function passkeyFieldsOf(verified: VerifiedRegistration, { clientExtensions }: NewCredential) {
  const { algorithm, counter, aaguid, transports, backupEligible, backedUp, attestation } =
    verified;
  return {
    credentialId: toBase64Url(verified.credentialId),
    // Only these two flags are kept. A careless client may also send outputs of the PRF extension, which are
    // secret keys.
    capabilities: {
      discoverable: flagIn(clientExtensions.credProps, 'rk'),
      prf: flagIn(clientExtensions.prf, 'enabled'),
    },
    algorithm,
    counter,
    aaguid,
    transports,
    backupEligible,
    backedUp,
    attestation,
  };
}

function flagIn(extensionOutput: unknown, name: string): boolean | undefined {
  const value = isRecord(extensionOutput) ? extensionOutput[name] : undefined;
  return typeof value === 'boolean' ? value : undefined;
}
