import { Inject, Injectable } from '@nestjs/common';
import type { Passkey } from '../credentials/passkey.entity.js';
import { PasskeyStore } from '../credentials/passkey.store.js';
import { canonicalEmail, Users, type Account } from '../credentials/users.js';
import type { RelyingParty } from '../options/relying-party.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { toBase64Url } from '../webauthn/base64.js';
import { binary } from '../webauthn/credential.js';
import type { CredentialDescriptor, RequestOptions } from '../webauthn/options.types.js';
import { Challenges, type ChallengeTerms } from './challenges.js';
import { Decoys } from './decoys.js';
import { subjects, toDescriptor } from './subjects.js';

interface Audience {
  subject?: string;
  allowCredentials: CredentialDescriptor[];
}

/** The start of WebAuthn 7.2: a challenge, and who may answer it. */
@Injectable()
export class RequestOptionsIssuer {
  constructor(
    private readonly challenges: Challenges,
    private readonly passkeys: PasskeyStore,
    private readonly users: Users,
    private readonly decoys: Decoys,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** For anyone. The answer never tells whether an account or a passkey exists. */
  async forLogin(
    party: RelyingParty,
    named: { email?: string; credentialId?: string },
    userVerified: boolean,
  ): Promise<RequestOptions> {
    return this.issue(party, await this.audience(party, named), {
      purpose: 'login',
      requireUserVerification: userVerified,
    });
  }

  /** For a user whom the guard knows. Null if none of their passkeys could answer. */
  forGuard(
    party: RelyingParty,
    account: Account,
    passkeys: Passkey[],
    demands: { userVerified: boolean; requestDigest?: string },
  ): RequestOptions | null {
    const allowCredentials = usable(passkeys, party);
    if (allowCredentials.length === 0) return null;
    const detail =
      demands.requestDigest === undefined ? undefined : Buffer.from(demands.requestDigest, 'hex');
    return this.issue(
      party,
      { subject: subjects.user(account), allowCredentials },
      { purpose: 'guard', requireUserVerification: demands.userVerified, detail },
    );
  }

  private async audience(
    party: RelyingParty,
    { email, credentialId }: { email?: string; credentialId?: string },
  ): Promise<Audience> {
    if (credentialId !== undefined) {
      const id = toBase64Url(binary(credentialId, 'id'));
      return { subject: subjects.credential(id), allowCredentials: [{ type: 'public-key', id }] };
    }
    if (email === undefined) return { allowCredentials: [] };
    const canonical = canonicalEmail(email);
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
    party: RelyingParty,
    { subject, allowCredentials }: Audience,
    terms: ChallengeTerms,
  ): RequestOptions {
    return {
      challenge: this.challenges.issue({ ...terms, subject }, party),
      rpId: party.id,
      timeout: this.settings.timeoutMs,
      userVerification: terms.requireUserVerification ? 'required' : 'preferred',
      allowCredentials,
    };
  }
}

function usable(passkeys: Passkey[], party: RelyingParty): CredentialDescriptor[] {
  return passkeys.filter(({ enabled, rpId }) => enabled && rpId === party.id).map(toDescriptor);
}
