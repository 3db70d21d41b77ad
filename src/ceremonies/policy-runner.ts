import { PasskeyError } from '../errors/passkey.error.js';
import { setupError } from '../errors/setup-error.js';
import { readLabel, readMetadata } from '../passkeys/label-and-metadata.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import type { Passkey } from '../storage/passkey.js';

/** `false` or `{ refuse: message }` refuses with `policy_refused`. Nothing, or `true`, lets it go on. */
type Verdict<Changes = never> = boolean | { refuse: string } | Changes | undefined;
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a policy need not return
type Answer<T> = T | void | Promise<T | void>;

/** A verified registration that is not yet stored. */
export interface RegistrationAttempt<User = object> {
  user: User;
  /** With the label and metadata that earlier policies set. */
  passkey: Readonly<
    Pick<
      Passkey,
      | 'rpId'
      | 'credentialId'
      | 'algorithm'
      | 'aaguid'
      | 'provider'
      | 'transports'
      | 'backupEligible'
      | 'backedUp'
      | 'attestation'
      | 'capabilities'
      | 'label'
      | 'metadata'
    >
  >;
  userVerified: boolean;
  request?: PasskeyRequest;
}

/** A verified assertion for which nothing is issued yet. */
export interface AuthenticationAttempt<User = object> {
  user: User;
  /** As it is stored, before this use. */
  passkey: Readonly<Passkey>;
  userVerified: boolean;
  /** Whether the passkey can be synced, as this assertion says. */
  backupEligible: boolean;
  /** Whether the passkey is synced, as this assertion says. */
  backedUp: boolean;
  /** Whether `backupEligible` differs from what the passkey said at its registration. */
  backupEligibilityChanged: boolean;
  /** `verification` is second factor and step-up. */
  purpose: 'login' | 'verification';
  request?: PasskeyRequest;
}

/** The app's own rules. Policies run in order; one that throws stops the ceremony too. */
export interface PasskeyPolicy<User = object> {
  /** May also set the label, and add to the metadata. */
  beforeRegistration?(
    attempt: RegistrationAttempt<User>,
  ): Answer<Verdict<{ label?: string; metadata?: Record<string, unknown> }>>;
  beforeAuthentication?(attempt: AuthenticationAttempt<User>): Answer<Verdict>;
}

export class PolicyRunner {
  constructor(private readonly policies: PasskeyPolicy[]) {
    // A misspelt method would otherwise refuse nobody.
    const idle = policies.find(
      (policy) => !policy.beforeRegistration && !policy.beforeAuthentication,
    );
    if (idle)
      throw setupError(
        `the policy ${idle.constructor.name} needs beforeRegistration or beforeAuthentication.`,
      );
  }

  async beforeRegistration(
    attempt: RegistrationAttempt,
  ): Promise<Pick<Passkey, 'label' | 'metadata'>> {
    let { label, metadata } = attempt.passkey;
    for (const policy of this.policies) {
      const verdict = await policy.beforeRegistration?.({
        ...attempt,
        passkey: { ...attempt.passkey, label, metadata },
      });
      assertAllowed(verdict);
      if (!verdict || verdict === true || 'refuse' in verdict) continue;
      label = readLabel(verdict.label) ?? label;
      metadata = readMetadata({ ...metadata, ...verdict.metadata });
    }
    return { label, metadata };
  }

  async beforeAuthentication(attempt: AuthenticationAttempt): Promise<void> {
    for (const policy of this.policies) assertAllowed(await policy.beforeAuthentication?.(attempt));
  }
}

function assertAllowed(verdict: unknown): void {
  const isRefusal = typeof verdict === 'object' && verdict !== null && 'refuse' in verdict;
  if (verdict !== false && !isRefusal) return;
  const message = isRefusal && typeof verdict.refuse === 'string' && verdict.refuse;
  throw new PasskeyError(
    'policy_refused',
    message || 'This is not allowed for this account or passkey.',
  );
}
