import { Injectable } from '@nestjs/common';
import { toBase64Url } from '../crypto/base64.js';
import { PasskeyError, validationFailed } from '../errors/passkey.error.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { defaultLabel, readLabel, readMetadata } from '../passkeys/label-and-metadata.js';
import {
  credentialExists,
  PasskeyRepository,
  type NewPasskey,
} from '../passkeys/passkey.repository.js';
import { headerOf } from '../request/http-exchange.js';
import { isRecord } from '../request/json-values.js';
import { NO_AAGUID } from '../webauthn/aaguid.js';
import { userNotVerified } from '../webauthn/checks.js';
import { NewCredential } from '../webauthn/credential.js';
import { WebAuthnService } from '../webauthn/webauthn.service.js';
import type { VerifiedRegistration } from '../webauthn/webauthn.types.js';
import { AttestationMetadataService } from './attestation-metadata.service.js';
import type { RegistrationContext } from './ceremony-context.js';
import { ChallengeService, type Challenge } from './challenge.service.js';
import { DecoyPasskeyService } from './decoy-passkey.service.js';
import type { ExtensionOutputs } from './passkey-policy.js';

/** A new passkey whose registration is right. It does not belong to a user yet. */
export interface VerifiedPasskey {
  fields: Omit<NewPasskey, 'userId' | 'enabled' | 'createdAt' | 'lastUsedAt'>;
  publicKey: Uint8Array;
  extensions: ExtensionOutputs;
}

/**
 * Checks the browser's response to a registration, and uses its challenge up. It needs no account, because
 * at a sign-up there is none yet.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential
 */
@Injectable()
export class RegistrationVerifier {
  constructor(
    private readonly challenges: ChallengeService,
    private readonly webauthn: WebAuthnService,
    private readonly attestationMetadata: AttestationMetadataService,
    private readonly passkeys: PasskeyRepository,
    private readonly decoys: DecoyPasskeyService,
  ) {}

  /** `response` is what the client sent. `subject` says for whom the challenge must have been issued. */
  async verify(
    response: unknown,
    subject: string,
    context: RegistrationContext,
  ): Promise<VerifiedPasskey> {
    const { relyingParty } = context;
    const label = readLabel(context.label);
    const metadata = readMetadata(context.metadata ?? {});
    const credential = new NewCredential(response);

    const challenge = this.challenges.open(credential.clientData.challenge, relyingParty, [
      'registration',
    ]);
    assertIssuedTo(subject, challenge);
    // Nobody has touched anything in a conditional registration, so it must not sign anyone in.
    if (context.willLogIn && challenge.conditional)
      throw validationFailed({ login: ['login is not allowed in a conditional registration'] });
    const verified = await this.verifyResponse(credential, challenge);
    const userVerified = countsAsUserVerified(verified, challenge);
    if (challenge.requireUserVerification && !userVerified) throw userNotVerified('registration');
    await this.challenges.spend(challenge);
    await this.assertIdIsFree(Buffer.from(verified.credentialId), relyingParty);

    const aaguid = aaguidToStore(verified);
    // A security key or a phone has nothing to do with the browser through which it was added.
    const isOnDevice = isRecord(response) && response.authenticatorAttachment === 'platform';
    const userAgent =
      isOnDevice && context.request ? headerOf(context.request, 'user-agent') : undefined;
    const fields = {
      ...passkeyFieldsOf(verified, credential),
      rpId: relyingParty.id,
      userHandle: challenge.userHandle,
      uvInitialized: userVerified,
      aaguid,
      label: label ?? defaultLabel(aaguid, userAgent),
      metadata,
    };
    const extensions = { authenticator: verified.extensions, client: credential.clientExtensions };
    return { fields, publicKey: verified.publicKey, extensions };
  }

  /**
   * A decoy's id is refused as if it were taken, at the same step and after the same work. Otherwise an attacker
   * could tell decoys from real ids by trying to register them.
   */
  private async assertIdIsFree(credentialId: Buffer, relyingParty: RelyingParty): Promise<void> {
    const isDecoy = this.decoys.isDecoy(credentialId, relyingParty);
    const isStored = await this.passkeys.hasCredential(relyingParty.id, toBase64Url(credentialId));
    if (isDecoy || isStored) throw credentialExists();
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
      attestation: this.attestationMetadata.policy,
    });
  }
}

/**
 * The passkey must go to the account for which the options were issued.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 29)
 */
function assertIssuedTo(
  subject: string,
  challenge: Challenge,
): asserts challenge is Challenge & { userHandle: string } {
  if (challenge.subject === subject && challenge.userHandle) return;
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

/**
 * A U2F key has no AAGUID and signs none. If the client's claim were kept, an app's policy could take it for
 * the model of a trusted attestation.
 */
function aaguidToStore({ aaguid, attestation }: VerifiedRegistration): string {
  return attestation.format === 'fido-u2f' ? NO_AAGUID : aaguid;
}

/** @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (steps 27 and 28) */
function passkeyFieldsOf(verified: VerifiedRegistration, { clientExtensions }: NewCredential) {
  const { algorithm, counter, transports, backupEligible, backedUp, attestation } = verified;
  return {
    credentialId: toBase64Url(verified.credentialId),
    // Only these values are kept. A careless client may also send outputs of the PRF extension, which are
    // secret keys.
    capabilities: {
      discoverable: flagIn(clientExtensions.credProps, 'rk'),
      prf: flagIn(clientExtensions.prf, 'enabled'),
      largeBlob: flagIn(clientExtensions.largeBlob, 'supported'),
      credProtect: wholeNumber(verified.extensions.credProtect),
      minPinLength: wholeNumber(verified.extensions.minPinLength),
    },
    algorithm,
    counter,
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

function wholeNumber(value: unknown): number | undefined {
  return Number.isSafeInteger(value) ? (value as number) : undefined;
}
