import { Inject, Injectable } from '@nestjs/common';
import { shortTextProblem } from '../passkeys/label-and-metadata.js';
import type { Passkey } from '../storage/typeorm/entities/passkey.entity.js';
import { PasskeyStore } from '../passkeys/passkey.repository.js';
import { canonicalEmail, Users, type Account } from '../users/user.service.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { toBase64Url } from '../crypto/base64.js';
import type { AuthenticationTerms } from '../options/ceremony-options.js';
import { validationFailed } from '../errors/passkey.error.js';
import { EventBus } from '../events/passkey.events.js';
import { binary, isBlank } from '../webauthn/credential.js';
import type { CredentialDescriptor, RequestOptions } from '../webauthn/options.types.js';
import { whereFrom, type Call } from './ceremony-context.js';
import { Challenges, type ChallengeTerms } from './challenge.service.js';
import { Decoys } from './decoy-passkey.service.js';
import { subjects, toDescriptor } from './challenge-subjects.js';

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
    private readonly challenges: Challenges,
    private readonly passkeys: PasskeyStore,
    private readonly users: Users,
    private readonly decoys: Decoys,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** By email or credential id, the answer never tells whether an account or a passkey exists. */
  async forLogin(call: Call, named: Named, terms: AuthenticationTerms): Promise<RequestOptions> {
    return this.issue(call, await this.audience(call.party, named), terms, { purpose: 'login' });
  }

  /** The module's terms, which a client or a route can make stricter, and never laxer. */
  terms(userVerified: boolean): AuthenticationTerms {
    const { userVerification, hints, extensions } = this.settings;
    return { userVerification: userVerified ? 'required' : userVerification, hints, extensions };
  }

  /** For a user whom the guard knows. Null if none of their passkeys could answer. */
  forGuard(
    call: Call,
    account: Account,
    passkeys: Passkey[],
    { userVerified, requestDigest }: { userVerified: boolean; requestDigest?: string },
  ): RequestOptions | null {
    const audience = userAudience(account, passkeys, call.party);
    if (audience.allowCredentials.length === 0) return null;
    const detail = requestDigest === undefined ? undefined : Buffer.from(requestDigest, 'hex');
    return this.issue(call, audience, this.terms(userVerified), { purpose: 'guard', detail });
  }

  private async audience(
    party: RelyingParty,
    { email, credentialId, account }: Named,
  ): Promise<Audience> {
    if ([email, credentialId, account].filter((name) => !isBlank(name)).length > 1) {
      throw validationFailed({ email: ['email, credential_id and user exclude each other'] });
    }
    if (account) return userAudience(account, await this.passkeys.list(account.id), party);
    if (!isBlank(credentialId)) {
      const id = toBase64Url(binary(credentialId, 'id'));
      return {
        subject: subjects.credential(id),
        allowCredentials: [toDescriptor({ credentialId: id, transports: [] })],
      };
    }
    if (isBlank(email)) return { allowCredentials: [] };
    const problem = shortTextProblem(email);
    if (problem) throw validationFailed({ email: [`email ${problem}`] });
    const canonical = canonicalEmail(email as string);
    const accounts = await this.users.findByEmail(canonical);
    const real = usable(await this.passkeys.list(...accounts.map(({ id }) => id)), party);
    // Made even when not needed, so that both answers take the same work.
    const decoys = this.decoys.for(canonical, party);
    return {
      subject: subjects.email(canonical),
      allowCredentials: real.length > 0 ? real : decoys,
    };
  }

  private issue(
    call: Call,
    { subject, allowCredentials, userId }: Audience,
    { userVerification, hints, extensions: { prf } }: AuthenticationTerms,
    sealed: Pick<ChallengeTerms, 'purpose' | 'detail'>,
  ): RequestOptions {
    const requireUserVerification = userVerification === 'required';
    if (this.events.hasListeners)
      this.events.emit('passkey.options_issued', {
        ...whereFrom(call),
        ceremony: 'authentication',
        userId,
      });
    return {
      challenge: this.challenges.issue({ ...sealed, subject, requireUserVerification }, call.party),
      rpId: call.party.id,
      timeout: this.settings.timeoutMs,
      userVerification,
      allowCredentials,
      ...(hints.length > 0 && { hints }),
      ...(prf?.eval && { extensions: { prf } }),
    };
  }
}

function userAudience(account: Account, passkeys: Passkey[], party: RelyingParty): Audience {
  return {
    subject: subjects.user(account),
    allowCredentials: usable(passkeys, party),
    userId: account.id,
  };
}

function usable(passkeys: Passkey[], party: RelyingParty): CredentialDescriptor[] {
  return passkeys.filter(({ enabled, rpId }) => enabled && rpId === party.id).map(toDescriptor);
}
