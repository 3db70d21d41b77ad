import { Inject, Injectable } from '@nestjs/common';
import { EventBus } from '../events/event-bus.js';
import type { ResolvedRegistrationChoices } from '../options/ceremony-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import {
  COUNTED_PASSKEYS,
  PasskeyRepository,
  type PasskeyFilter,
} from '../passkeys/passkey.repository.js';
import { UserHandleService } from '../passkeys/user-handle.service.js';
import type { Passkey } from '../../storage/passkey.js';
import { assertActive, namesOf, type Account } from '../users/account.js';
import type { CreationOptions } from '../webauthn/options.types.js';
import { ceremonyEventFields, type CeremonyContext } from './ceremony-context.js';
import { ChallengeService, challengeSubjects } from './challenge.service.js';
import { appIdToAskFor, registrationExtensions, toDescriptor } from './option-fields.js';

export interface RegistrationOptionsContext extends CeremonyContext {
  rpName?: string;
  conditional?: boolean;
}

/** The user for whom a passkey is to be made. */
interface FutureOwner {
  /** This field is missing at a sign-up. */
  userId?: string;
  /** One of `challengeSubjects`. */
  subject: string;
  userHandle: string;
  names: { name: string; displayName: string };
  /** The passkeys beside which an authenticator should not make another. */
  excluded: Passkey[];
}

/**
 * Issues the options for `navigator.credentials.create()`, which WebAuthn calls creation options. This is the
 * first half of a registration. `RegistrationFinisher` does the second.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (step 1)
 */
@Injectable()
export class RegistrationOptionsIssuer {
  constructor(
    private readonly challenges: ChallengeService,
    private readonly passkeys: PasskeyRepository,
    private readonly userHandles: UserHandleService,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async issue(
    account: Account,
    context: RegistrationOptionsContext,
    isCounted: PasskeyFilter = COUNTED_PASSKEYS.signedIn,
    choices: ResolvedRegistrationChoices = this.settings,
  ): Promise<CreationOptions> {
    await assertActive(account, this.settings);
    const { relyingParty } = context;
    const existing = (await this.passkeys.list(account.id)).filter(
      ({ rpId }) => rpId === relyingParty.id,
    );
    const counted = existing.filter(isCounted);
    this.passkeys.assertBelowLimit(counted, relyingParty.id);
    const excluded = choices.allowDuplicates ? [] : counted;
    const owner = {
      userId: account.id,
      subject: challengeSubjects.user(account),
      userHandle: this.userHandles.forNewPasskey(account.id, relyingParty.id, existing, excluded),
      names: namesOf(account),
      excluded,
    };
    return this.issueFor(owner, context, choices);
  }

  /** A sign-up calls this directly, because it has no account yet. */
  issueFor(
    { userId, subject, userHandle, names, excluded }: FutureOwner,
    context: RegistrationOptionsContext,
    choices: ResolvedRegistrationChoices = this.settings,
  ): CreationOptions {
    const { relyingParty, request, conditional } = context;
    const { algorithms, userVerification, residentKey, attachment, hints, extensions } = choices;
    const challenge = this.challenges.issue(
      {
        purpose: 'registration',
        subject,
        userHandle,
        requireUserVerification: userVerification === 'required',
        conditional,
        algorithms,
      },
      relyingParty,
    );
    this.events.emit('passkey.options_issued', {
      ...ceremonyEventFields(context),
      ceremony: 'registration',
      userId,
    });
    return {
      challenge,
      rp: { id: relyingParty.id, name: context.rpName ?? relyingParty.name },
      user: { id: userHandle, ...names },
      pubKeyCredParams: algorithms.map((alg) => ({ type: 'public-key', alg })),
      timeout: this.settings.timeoutMs,
      attestation: this.settings.attestation?.conveyance ?? 'none',
      excludeCredentials: excluded.map(toDescriptor),
      authenticatorSelection: {
        residentKey,
        requireResidentKey: residentKey === 'required',
        // A conditional registration shows no prompt, so a browser would fail it if verification were
        // required.
        userVerification:
          conditional && userVerification === 'required' ? 'preferred' : userVerification,
        ...(attachment && { authenticatorAttachment: attachment }),
      },
      ...(hints.length > 0 && { hints }),
      ...registrationExtensions(extensions, conditional, appIdToAskFor(relyingParty, request)),
    };
  }
}
