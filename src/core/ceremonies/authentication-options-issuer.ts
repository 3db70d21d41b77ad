import { Inject, Injectable } from '@nestjs/common';
import { toBase64Url } from '../crypto/base64.js';
import { validationFailed } from '../errors/passkey.error.js';
import { EventBus } from '../events/event-bus.js';
import type { ResolvedAuthenticationChoices } from '../options/ceremony-options.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { shortTextProblem } from '../passkeys/label-and-metadata.js';
import { PasskeyRepository } from '../passkeys/passkey.repository.js';
import { isBlank } from '../request/json-values.js';
import type { Passkey } from '../../storage/passkey.js';
import { canonicalEmail, type Account } from '../users/account.js';
import { UserService } from '../users/user.service.js';
import { decodeField } from '../webauthn/credential.js';
import type { CredentialDescriptor, RequestOptions } from '../webauthn/options.types.js';
import { ceremonyEventFields, type CeremonyContext } from './ceremony-context.js';
import type { ChallengePayload } from './challenge-payload.js';
import { ChallengeService, challengeSubjects } from './challenge.service.js';
import { DecoyPasskeyService } from './decoy-passkey.service.js';
import { appIdToAskFor, authenticationExtensions, toDescriptor } from './option-fields.js';

/** Who wants to sign in, if that is known. `email` and `credentialId` may be anything that a client sent. */
interface LoginIdentifier {
  email?: unknown;
  credentialId?: unknown;
  account?: Account;
}

/** The passkeys that may answer a challenge. */
interface AllowedPasskeys {
  /** This field goes into the challenge, so the server can enforce it. */
  subject?: string;
  /** This field tells the browser which passkeys to offer. An empty list means any. */
  allowCredentials: CredentialDescriptor[];
  /** This field goes into the event. */
  userId?: string;
}

/**
 * Issues the options for `navigator.credentials.get()`, which WebAuthn calls request options. This is the
 * first half of an authentication. `AuthenticationFinisher` does the second.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 1)
 */
@Injectable()
export class AuthenticationOptionsIssuer {
  constructor(
    private readonly challenges: ChallengeService,
    private readonly passkeys: PasskeyRepository,
    private readonly users: UserService,
    private readonly decoys: DecoyPasskeyService,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** The result never reveals whether a given email has an account, or whether a given credential exists. */
  async forLogin(
    context: CeremonyContext,
    identifier: LoginIdentifier,
    choices: ResolvedAuthenticationChoices,
  ): Promise<RequestOptions> {
    const allowed = await this.allowedFor(identifier, context.relyingParty);
    return this.issue(context, allowed, choices, { purpose: 'login' });
  }

  /**
   * The options that the guard sends with a 403. It returns null if the user has no passkey that could
   * answer.
   */
  forGuard(
    context: CeremonyContext,
    account: Account,
    passkeys: Passkey[],
    { userVerified, requestDigest }: { userVerified: boolean; requestDigest?: string },
  ): RequestOptions | null {
    const allowed = allowedForUser(account, passkeys, context.relyingParty);
    if (allowed.allowCredentials.length === 0) return null;
    return this.issue(context, allowed, this.configuredChoices(userVerified), {
      purpose: 'guard',
      requestDigest,
    });
  }

  /**
   * The choices from the module's options. A client or a route may ask for user verification, but not turn it
   * off.
   */
  configuredChoices(requireUserVerification: boolean): ResolvedAuthenticationChoices {
    const { userVerification, hints, extensions } = this.settings;
    return {
      userVerification: requireUserVerification ? 'required' : userVerification,
      hints,
      extensions,
    };
  }

  private async allowedFor(
    { email, credentialId, account }: LoginIdentifier,
    relyingParty: RelyingParty,
  ): Promise<AllowedPasskeys> {
    if ([email, credentialId, account].filter((given) => !isBlank(given)).length > 1) {
      throw validationFailed({ email: ['email, credential_id and user exclude each other'] });
    }
    if (account) return allowedForUser(account, await this.passkeys.list(account.id), relyingParty);
    if (!isBlank(credentialId)) return allowedForCredential(credentialId);
    if (!isBlank(email)) return this.allowedForEmail(email, relyingParty);
    return { allowCredentials: [] };
  }

  /** @see https://www.w3.org/TR/webauthn-3/#sctn-username-enumeration */
  private async allowedForEmail(
    typedEmail: unknown,
    relyingParty: RelyingParty,
  ): Promise<AllowedPasskeys> {
    const problem = shortTextProblem(typedEmail);
    if (problem) throw validationFailed({ email: [`email ${problem}`] });
    const email = canonicalEmail(typedEmail as string);
    const accounts = await this.users.findByEmail(email);
    const real = usableDescriptors(
      await this.passkeys.list(...accounts.map(({ id }) => id)),
      relyingParty,
    );
    // The decoys are made even if they are not needed, so that a known email takes as long as an unknown one.
    const decoys = this.decoys.forEmail(email, relyingParty);
    return {
      subject: challengeSubjects.email(email),
      allowCredentials: real.length > 0 ? real : decoys,
    };
  }

  private issue(
    context: CeremonyContext,
    { subject, allowCredentials, userId }: AllowedPasskeys,
    { userVerification, hints, extensions }: ResolvedAuthenticationChoices,
    payload: Pick<ChallengePayload, 'purpose' | 'requestDigest'>,
  ): RequestOptions {
    const requireUserVerification = userVerification === 'required';
    if (this.events.hasListeners)
      this.events.emit('passkey.options_issued', {
        ...ceremonyEventFields(context),
        ceremony: 'authentication',
        userId,
      });
    return {
      challenge: this.challenges.issue(
        { subject, requireUserVerification, ...payload },
        context.relyingParty,
      ),
      rpId: context.relyingParty.id,
      timeout: this.settings.timeoutMs,
      userVerification,
      allowCredentials,
      ...(hints.length > 0 && { hints }),
      ...authenticationExtensions(extensions, appIdToAskFor(context.relyingParty, context.request)),
    };
  }
}

function allowedForUser(
  account: Account,
  passkeys: Passkey[],
  relyingParty: RelyingParty,
): AllowedPasskeys {
  return {
    subject: challengeSubjects.user(account),
    allowCredentials: usableDescriptors(passkeys, relyingParty),
    userId: account.id,
  };
}

/** The id is given back without a look-up, so the result cannot reveal whether that passkey exists. */
function allowedForCredential(givenId: unknown): AllowedPasskeys {
  const credentialId = toBase64Url(decodeField(givenId, 'id'));
  return {
    subject: challengeSubjects.credential(credentialId),
    allowCredentials: [toDescriptor({ credentialId, transports: [] })],
  };
}

function usableDescriptors(
  passkeys: Passkey[],
  relyingParty: RelyingParty,
): CredentialDescriptor[] {
  return passkeys
    .filter(({ enabled, rpId }) => enabled && rpId === relyingParty.id)
    .map(toDescriptor);
}
