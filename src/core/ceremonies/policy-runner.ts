import { PasskeyError } from '../errors/passkey.error.js';
import { setupError } from '../errors/setup-error.js';
import { readLabel, readMetadata } from '../passkeys/label-and-metadata.js';
import type { Passkey } from '../../storage/passkey.js';
import type {
  AccountDeletionAttempt,
  AuthenticationAttempt,
  PasskeyPolicy,
  RegistrationAttempt,
} from './passkey-policy.js';

/** Runs the classes in the app's `policies` option, in order, until one refuses. */
export class PolicyRunner {
  constructor(private readonly policies: PasskeyPolicy[]) {
    // A policy whose method name is misspelt would never run, and so let everyone through.
    const withoutMethods = policies.find(
      (policy) =>
        !policy.beforeRegistration && !policy.beforeAuthentication && !policy.beforeAccountDeletion,
    );
    if (withoutMethods)
      throw setupError(
        `the policy ${withoutMethods.constructor.name} needs beforeRegistration, beforeAuthentication or beforeAccountDeletion.`,
      );
  }

  /** Returns the passkey's label and metadata, with the changes that the policies made. */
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

  async beforeAccountDeletion(attempt: AccountDeletionAttempt): Promise<void> {
    for (const policy of this.policies)
      assertAllowed(await policy.beforeAccountDeletion?.(attempt));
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
