import { Inject, Injectable } from '@nestjs/common';
import { assertActive } from '../users/active-users.js';
import { countsAgainstNewPasskey, type Enrollment } from '../passkeys/enrollment-token.service.js';
import { PasskeyStore } from '../passkeys/passkey.repository.js';
import { UserHandles } from '../passkeys/user-handle.service.js';
import { namesOf, type Account } from '../users/user.service.js';
import type { RegistrationTerms } from '../options/ceremony-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { EventBus } from '../events/passkey.events.js';
import type { CreationOptions } from '../webauthn/options.types.js';
import { whereFrom, type Call } from './ceremony-context.js';
import { Challenges } from './challenge.service.js';
import { subjects, toDescriptor } from './challenge-subjects.js';

/** The start of WebAuthn 7.1. */
@Injectable()
export class CreationOptionsIssuer {
  constructor(
    private readonly challenges: Challenges,
    private readonly passkeys: PasskeyStore,
    private readonly handles: UserHandles,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async for(
    account: Account,
    call: Call & { rpName?: string; conditional?: boolean; enrollment?: Enrollment },
    terms: RegistrationTerms = this.settings,
  ): Promise<CreationOptions> {
    await assertActive(account, this.settings);
    const { party, conditional } = call;
    const { algorithms, userVerification, residentKey, attachment, hints, extensions } = terms;
    const existing = (await this.passkeys.list(account.id)).filter(({ rpId }) => rpId === party.id);
    const counted = existing.filter(countsAgainstNewPasskey(call.enrollment));
    this.passkeys.assertRoom(counted, party.id);
    const handle = this.handles.for(account.id, party.id, existing);
    const challenge = this.challenges.issue(
      {
        purpose: 'registration',
        subject: subjects.user(account),
        detail: Buffer.from(handle, 'base64url'),
        requireUserVerification: userVerification === 'required',
        conditional,
        algorithms,
      },
      party,
    );
    this.events.emit('passkey.options_issued', {
      ...whereFrom(call),
      ceremony: 'registration',
      userId: account.id,
    });
    return {
      challenge,
      rp: { id: party.id, name: call.rpName ?? party.name },
      user: { id: handle, ...namesOf(account) },
      pubKeyCredParams: algorithms.map((alg) => ({ type: 'public-key', alg })),
      timeout: this.settings.timeoutMs,
      attestation: this.settings.attestation?.conveyance ?? 'none',
      excludeCredentials: terms.allowDuplicates ? [] : counted.map(toDescriptor),
      authenticatorSelection: {
        residentKey,
        requireResidentKey: residentKey === 'required',
        // A browser fails a registration that must verify the user but may not prompt (WebAuthn 5.1.3).
        userVerification:
          conditional && userVerification === 'required' ? 'preferred' : userVerification,
        ...(attachment && { authenticatorAttachment: attachment }),
      },
      ...(hints.length > 0 && { hints }),
      ...((extensions.credProps || extensions.prf) && { extensions }),
    };
  }
}
