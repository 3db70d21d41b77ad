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
import { PasskeyRepository } from '../passkeys/passkey.repository.js';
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
  /** The token that let the user in, if that is how they came. */
  enrollment?: Enrollment;
  label?: string | null;
  metadata?: Record<string, unknown>;
}

/** The finish of WebAuthn 7.1. */
@Injectable()
export class RegistrationCeremony {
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

  async finish(json: unknown, account: Account, context: RegistrationContext): Promise<Passkey> {
    try {
      const passkey = await this.register(json, account, context);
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

  private async register(
    json: unknown,
    account: Account,
    context: RegistrationContext,
  ): Promise<Passkey> {
    const { relyingParty, request, enrollment } = context;
    const [label, metadata] = [readLabel(context.label), readMetadata(context.metadata ?? {})];
    const credential = new NewCredential(json);
    const challenge = this.challenges.open(credential.clientData.challenge, relyingParty, [
      'registration',
    ]);
    const userHandle = handleIssuedTo(account, challenge);
    const { expected, conditional, algorithms } = challenge;
    const result = await this.webauthn.verifyRegistration(credential, {
      ...expected,
      // For a conditional registration the flag alone does not decide, so it is checked below.
      requireUserVerification: challenge.requireUserVerification && !conditional,
      conditional,
      algorithms,
      attestation: this.settings.attestation,
    });
    const userVerified = countsAsUserVerified(result, challenge);
    if (challenge.requireUserVerification && !userVerified) throw userNotVerified('registration');
    await this.challenges.spend(challenge);
    await assertActive(account, this.settings);
    // A decoy is as taken as a real id, or registering one would tell them apart.
    const isDecoy = this.decoys.isDecoy(credential.credentialId, relyingParty);
    const facts = {
      rpId: relyingParty.id,
      uvInitialized: userVerified,
      ...factsOf(result, credential),
    };
    const annotations = await this.policies.beforeRegistration({
      user: account.user,
      passkey: {
        ...facts,
        provider: providerOf(facts.aaguid),
        label: label ?? defaultLabel(facts.aaguid),
        metadata,
      },
      userVerified,
      request,
    });
    if (isDecoy) throw credentialExists();
    const fields = {
      ...facts,
      ...annotations,
      userId: account.originalId,
      userHandle,
      enabled: true,
      createdAt: new Date(),
      lastUsedAt: null,
    };
    const store = () =>
      this.passkeys.add(fields, result.publicKey, countsAgainstNewPasskey(enrollment));
    return enrollment ? this.enrollments.redeem(enrollment, store) : store();
  }
}

function handleIssuedTo(account: Account, { subject, detail }: Challenge): string {
  if (subject === challengeSubjects.user(account) && detail) return toBase64Url(detail);
  throw new PasskeyError('challenge_invalid', 'The challenge was issued to another user.', {
    ceremony: 'registration',
  });
}

/**
 * A password manager makes a conditional passkey with no prompt, so it cannot set the flag then. It
 * guards that passkey with the same lock as its others.
 */
function countsAsUserVerified(result: VerifiedRegistration, { conditional }: Challenge): boolean {
  return result.userVerified || (conditional === true && result.backupEligible);
}

function factsOf(result: VerifiedRegistration, { clientExtensions }: NewCredential) {
  const { algorithm, counter, aaguid, transports, backupEligible, backedUp, attestation } = result;
  // Only these two flags are kept: a careless client may also send PRF outputs, which are keys.
  const reported = (extension: unknown, field: string) => {
    const value = isRecord(extension) ? extension[field] : undefined;
    return typeof value === 'boolean' ? value : undefined;
  };
  return {
    credentialId: toBase64Url(result.credentialId),
    capabilities: {
      discoverable: reported(clientExtensions.credProps, 'rk'),
      prf: reported(clientExtensions.prf, 'enabled'),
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
