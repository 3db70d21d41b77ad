import { Inject, Injectable } from '@nestjs/common';
import { readLabel } from '../credentials/label.js';
import { providerOf, type Passkey } from '../credentials/passkey.entity.js';
import { credentialExists, PasskeyStore } from '../credentials/passkey.store.js';
import { UserHandles } from '../credentials/user-handles.js';
import type { Account } from '../credentials/users.js';
import type { RelyingParty } from '../options/relying-party.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { PasskeyError } from '../passkey.error.js';
import { toBase64Url } from '../webauthn/base64.js';
import { NewCredential } from '../webauthn/credential.js';
import type { CreationOptions } from '../webauthn/options.types.js';
import { WebAuthnService } from '../webauthn/webauthn.service.js';
import { Challenges, type Challenge } from './challenges.js';
import { Decoys } from './decoys.js';
import { subjects, toDescriptor } from './subjects.js';

/** WebAuthn 7.1. */
@Injectable()
export class Registration {
  constructor(
    private readonly challenges: Challenges,
    private readonly webauthn: WebAuthnService,
    private readonly passkeys: PasskeyStore,
    private readonly handles: UserHandles,
    private readonly decoys: Decoys,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async start(
    account: Account,
    party: RelyingParty,
    { rpName, conditional }: { rpName?: string; conditional?: boolean },
  ): Promise<CreationOptions> {
    const { algorithms, timeoutMs } = this.settings;
    const existing = (await this.passkeys.list(account.id)).filter(({ rpId }) => rpId === party.id);
    this.passkeys.assertRoom(existing, party.id);
    const handle = this.handles.for(account.id, party.id, existing);
    const name = account.email || account.name || account.id;
    return {
      challenge: this.challenges.issue(
        {
          purpose: 'registration',
          subject: subjects.user(account),
          detail: Buffer.from(handle, 'base64url'),
          requireUserVerification: false,
          conditional,
          algorithms,
        },
        party,
      ),
      rp: { id: party.id, name: rpName ?? party.name },
      user: { id: handle, name, displayName: account.name || name },
      pubKeyCredParams: algorithms.map((alg) => ({ type: 'public-key', alg })),
      timeout: timeoutMs,
      attestation: 'none',
      excludeCredentials: existing.map(toDescriptor),
      authenticatorSelection: {
        residentKey: 'preferred',
        requireResidentKey: false,
        userVerification: 'preferred',
      },
    };
  }

  async finish(
    json: unknown,
    account: Account,
    party: RelyingParty,
    options: { label?: string | null },
  ): Promise<Passkey> {
    const label = readLabel(options.label);
    const credential = new NewCredential(json);
    const challenge = this.challenges.open(credential.clientData.challenge, party, [
      'registration',
    ]);
    const userHandle = handleIssuedTo(account, challenge);
    const { conditional, algorithms } = challenge;
    const result = await this.webauthn.verifyRegistration(credential, {
      ...challenge.expected,
      conditional,
      algorithms,
    });
    await this.challenges.spend(challenge);
    // A decoy is as taken as a real id, or registering one would tell them apart.
    if (this.decoys.recognises(credential.credentialId, party)) throw credentialExists();
    const { algorithm, counter, aaguid, transports, backupEligible, backedUp, attestation } =
      result;
    return this.passkeys.add(
      {
        userId: account.key,
        rpId: party.id,
        credentialId: toBase64Url(result.credentialId),
        userHandle,
        label: label ?? providerOf(aaguid) ?? 'Passkey',
        enabled: true,
        uvInitialized: result.userVerified,
        algorithm,
        counter,
        aaguid,
        transports,
        backupEligible,
        backedUp,
        attestation,
        createdAt: new Date(),
        lastUsedAt: null,
      },
      result.publicKey,
    );
  }
}

function handleIssuedTo(account: Account, { subject, detail }: Challenge): string {
  if (subject === subjects.user(account) && detail) return toBase64Url(detail);
  throw new PasskeyError('challenge_invalid', 'The challenge was issued to another user.', {
    ceremony: 'registration',
  });
}
