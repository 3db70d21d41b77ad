import { Inject, Injectable } from '@nestjs/common';
import type { Passkey } from '../../storage/passkey.js';
import { wasBackupEligibleAtRegistration } from '../../storage/passkey-notes.js';
import type { PasskeyUse } from '../../storage/passkey.store.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import {
  passkeyDisabled,
  PasskeyRepository,
  unknownCredential,
} from '../passkeys/passkey.repository.js';
import type { VerifiedAssertion } from '../webauthn/webauthn.types.js';
import type { Challenge } from './challenge.service.js';

/**
 * Checks and stores signature counters, to detect cloned passkeys. An authenticator may count its signatures,
 * and send the count with each. If the count does not rise, a second copy of the private key may be in use.
 * Call this only after the signature is verified.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 22)
 * @see https://www.w3.org/TR/webauthn-3/#sctn-sign-counter
 */
@Injectable()
export class SignatureCounterService {
  constructor(
    private readonly passkeys: PasskeyRepository,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /**
   * If the counter did not rise, this does what the `onClone` option says: it reports, refuses or disables.
   */
  async check(passkey: Passkey, assertion: VerifiedAssertion, challenge: Challenge): Promise<void> {
    if (looksCloned(passkey, assertion))
      await this.handleSuspectedClone(passkey, assertion, challenge);
  }

  /**
   * Stores a use that has passed `check`, with its counter if that rose. The stored counter never goes down.
   */
  async recordUse(
    passkey: Passkey,
    use: PasskeyUse,
    assertion: VerifiedAssertion,
    challenge: Challenge,
  ): Promise<void> {
    if (!looksCloned(passkey, assertion)) {
      const counterUpdate = { counter: assertion.counter, nonce: challenge.nonce };
      if (await this.passkeys.recordUse(passkey, use, counterUpdate)) return;
      // Another request has changed the passkey since it was read, so it is checked again as it is now.
      await this.check(await this.reloadEnabled(passkey), assertion, challenge);
    }
    // The counter did not rise, but `check` has let that pass. So the use is stored without the counter.
    if (await this.passkeys.recordUse(passkey, use)) return;
    throw (await this.passkeys.findById(passkey.id)) ? passkeyDisabled() : unknownCredential();
  }

  private async reloadEnabled({ id }: Passkey): Promise<Passkey> {
    const found = await this.passkeys.findById(id);
    if (!found) throw unknownCredential();
    if (!found.passkey.enabled) throw passkeyDisabled();
    return found.passkey;
  }

  private async handleSuspectedClone(
    passkey: Passkey,
    { counter, backupEligible }: VerifiedAssertion,
    challenge: Challenge,
  ): Promise<void> {
    // Each copy of a synced passkey may count on its own, so there a low counter proves nothing.
    const isSynced = wasBackupEligibleAtRegistration(passkey, backupEligible);
    const configuredAction = this.settings.onClone ?? (isSynced ? 'report' : 'disable');
    // If the challenge is older than the last use, two honest logins may just have arrived in the wrong
    // order. That is not enough to disable the passkey.
    const mayBeReordered = challenge.issuedAt < (passkey.lastUsedAt?.getTime() ?? 0);
    const action = configuredAction === 'disable' && mayBeReordered ? 'reject' : configuredAction;
    if (action === 'disable') {
      await this.passkeys.disable([passkey]);
      this.events.emit('passkey.disabled', passkeyEventFields(passkey));
    }
    this.events.emit('passkey.clone_suspected', {
      ...passkeyEventFields(passkey),
      storedCounter: passkey.counter,
      counter,
      mayBeReordered,
      action,
    });
    if (action === 'report') return;
    throw new PasskeyError(
      'counter_regressed',
      "The passkey's signature counter did not rise; it may have been copied.",
    );
  }
}

/**
 * Whether the counter failed to rise. A counter that stays at zero is normal, because many authenticators do
 * not count.
 */
function looksCloned(passkey: Passkey, { counter }: VerifiedAssertion): boolean {
  return passkey.counter > 0 && counter <= passkey.counter;
}
