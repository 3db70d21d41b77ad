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
import type { Passkey } from '../storage/passkey.js';
import { canonicalEmail, type Account } from '../users/account.js';
import { UserService } from '../users/user.service.js';
import { decodeField } from '../webauthn/credential.js';
import type { CredentialDescriptor, RequestOptions } from '../webauthn/options.types.js';
import { ceremonyEventFields, type CeremonyContext } from './ceremony-context.js';
import { challengeSubjects, toDescriptor } from './challenge-subjects.js';
import { ChallengeService, type ChallengePayload } from './challenge.service.js';
import { DecoyPasskeyService } from './decoy-passkey.service.js';

interface Audience {
  subject?: string;
  allowCredentials: CredentialDescriptor[];
  userId?: string;
}

/** Whom a login names. The app's own controllers may hand on whatever a client sent. */
interface Named {
  email?: unknown;
  credentialId?: unknown;
  account?: Account;
}

/** The start of WebAuthn 7.2: a challenge, and who may answer it. */
@Injectable()
export class RequestOptionsIssuer {
  constructor(
    private readonly challenges: ChallengeService,
    private readonly passkeys: PasskeyRepository,
    private readonly users: UserService,
    private readonly decoys: DecoyPasskeyService,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** By email or credential id, the answer never tells whether an account or a passkey exists. */
  async forLogin(
    context: CeremonyContext,
    named: Named,
    terms: ResolvedAuthenticationChoices,
  ): Promise<RequestOptions> {
    return this.issue(context, await this.audience(context.relyingParty, named), terms, {
      purpose: 'login',
    });
  }

  /** The module's terms, which a client or a route can make stricter, and never laxer. */
  moduleChoices(userVerified: boolean): ResolvedAuthenticationChoices {
    const { userVerification, hints, extensions } = this.settings;
    return { userVerification: userVerified ? 'required' : userVerification, hints, extensions };
  }

  /** For a user whom the guard knows. Null if none of their passkeys could answer. */
  forGuard(
    context: CeremonyContext,
    account: Account,
    passkeys: Passkey[],
    { userVerified, requestDigest }: { userVerified: boolean; requestDigest?: string },
  ): RequestOptions | null {
    const audience = userAudience(account, passkeys, context.relyingParty);
    if (audience.allowCredentials.length === 0) return null;
    const detail = requestDigest === undefined ? undefined : Buffer.from(requestDigest, 'hex');
    return this.issue(context, audience, this.moduleChoices(userVerified), {
      purpose: 'guard',
      detail,
    });
  }

  private async audience(
    relyingParty: RelyingParty,
    { email, credentialId, account }: Named,
  ): Promise<Audience> {
    if ([email, credentialId, account].filter((name) => !isBlank(name)).length > 1) {
      throw validationFailed({ email: ['email, credential_id and user exclude each other'] });
    }
    if (account) return userAudience(account, await this.passkeys.list(account.id), relyingParty);
    if (!isBlank(credentialId)) {
      const id = toBase64Url(decodeField(credentialId, 'id'));
      return {
        subject: challengeSubjects.credential(id),
        allowCredentials: [toDescriptor({ credentialId: id, transports: [] })],
      };
    }
    if (isBlank(email)) return { allowCredentials: [] };
    const problem = shortTextProblem(email);
    if (problem) throw validationFailed({ email: [`email ${problem}`] });
    const canonical = canonicalEmail(email as string);
    const accounts = await this.users.findByEmail(canonical);
    const real = usable(await this.passkeys.list(...accounts.map(({ id }) => id)), relyingParty);
    // Made even when not needed, so that both answers take the same work.
    const decoys = this.decoys.forEmail(canonical, relyingParty);
    return {
      subject: challengeSubjects.email(canonical),
      allowCredentials: real.length > 0 ? real : decoys,
    };
  }

  private issue(
    context: CeremonyContext,
    { subject, allowCredentials, userId }: Audience,
    { userVerification, hints, extensions: { prf } }: ResolvedAuthenticationChoices,
    sealed: Pick<ChallengePayload, 'purpose' | 'detail'>,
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
        { ...sealed, subject, requireUserVerification },
        context.relyingParty,
      ),
      rpId: context.relyingParty.id,
      timeout: this.settings.timeoutMs,
      userVerification,
      allowCredentials,
      ...(hints.length > 0 && { hints }),
      ...(prf?.eval && { extensions: { prf } }),
    };
  }
}

function userAudience(account: Account, passkeys: Passkey[], relyingParty: RelyingParty): Audience {
  return {
    subject: challengeSubjects.user(account),
    allowCredentials: usable(passkeys, relyingParty),
    userId: account.id,
  };
}

function usable(passkeys: Passkey[], relyingParty: RelyingParty): CredentialDescriptor[] {
  return passkeys
    .filter(({ enabled, rpId }) => enabled && rpId === relyingParty.id)
    .map(toDescriptor);
}
