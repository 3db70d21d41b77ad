import { Inject, Injectable } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { wasBackupEligibleAtRegistration } from '../passkeys/backup-eligibility.js';
import { unknownCredential } from '../passkeys/passkey-errors.js';
import { PasskeyRepository } from '../passkeys/passkey.repository.js';
import type { Passkey } from '../storage/passkey.js';
import type { PasskeyUse } from '../storage/passkey.store.js';
import type { VerifiedAssertion } from '../webauthn/webauthn.types.js';
import type { Challenge } from './challenge.service.js';

function passkeyDisabled(): PasskeyError {
  return new PasskeyError('passkey_disabled', 'This passkey is disabled.');
}

export function assertEnabled(passkey: Passkey): void {
  if (!passkey.enabled) throw passkeyDisabled();
}

/** Zero staying zero is normal: many authenticators do not count. */
function failsToRise(passkey: Passkey, { counter }: VerifiedAssertion): boolean {
  return passkey.counter > 0 && counter <= passkey.counter;
}

/** Signature counters (WebAuthn 6.1.1). Only for assertions whose signature has been verified. */
@Injectable()
export class SignatureCounterChecker {
  constructor(
    private readonly passkeys: PasskeyRepository,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Reports a counter that did not rise, and refuses it unless reporting is all that is wanted. */
  async check(passkey: Passkey, assertion: VerifiedAssertion, challenge: Challenge): Promise<void> {
    if (failsToRise(passkey, assertion)) await this.suspectClone(passkey, assertion, challenge);
  }

  /** Stores a use that has passed `check`. The stored counter never goes down. */
  async recordUse(
    passkey: Passkey,
    use: PasskeyUse,
    assertion: VerifiedAssertion,
    challenge: Challenge,
  ): Promise<void> {
    const { counter } = assertion;
    if (!failsToRise(passkey, assertion)) {
      if (await this.passkeys.recordUse(passkey, use, { counter, nonce: challenge.nonce })) return;
      // Another request has changed the passkey since it was read.
      await this.check(await this.readIfEnabled(passkey), assertion, challenge);
    }
    if (!(await this.passkeys.recordUse(passkey, use))) {
      throw (await this.passkeys.findById(passkey.id)) ? passkeyDisabled() : unknownCredential();
    }
  }

  private async readIfEnabled({ id }: Passkey): Promise<Passkey> {
    const passkey = (await this.passkeys.findById(id))?.passkey;
    if (!passkey) throw unknownCredential();
    assertEnabled(passkey);
    return passkey;
  }

  private async suspectClone(
    passkey: Passkey,
    { counter, backupEligible }: VerifiedAssertion,
    challenge: Challenge,
  ): Promise<void> {
    // Each copy of a synced passkey may count on its own, so a low counter proves nothing there.
    const isSynced = wasBackupEligibleAtRegistration(passkey, backupEligible);
    const wanted = this.settings.onClone ?? (isSynced ? 'report' : 'disable');
    // An answer to a challenge from before the last use may just have been overtaken.
    const mayBeReordered = challenge.issuedAt < (passkey.lastUsedAt?.getTime() ?? 0);
    const action = wanted === 'disable' && mayBeReordered ? 'reject' : wanted;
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
