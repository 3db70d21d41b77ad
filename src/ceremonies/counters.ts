import { Inject, Injectable } from '@nestjs/common';
import type { Passkey } from '../credentials/passkey.entity.js';
import { PasskeyStore, unknownCredential, type PasskeyUse } from '../credentials/passkey.store.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { PasskeyError } from '../passkey.error.js';
import { about, EventBus } from '../passkey.events.js';
import type { Challenge } from './challenges.js';

export function assertEnabled(passkey: Passkey): void {
  if (!passkey.enabled) throw new PasskeyError('passkey_disabled', 'This passkey is disabled.');
}

/** Signature counters (WebAuthn 6.1.1). Only for assertions whose signature has been verified. */
@Injectable()
export class Counters {
  constructor(
    private readonly passkeys: PasskeyStore,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Zero staying zero is normal: synced passkeys do not count. */
  async assertRising(passkey: Passkey, counter: number, challenge: Challenge): Promise<void> {
    if (passkey.counter > 0 && counter <= passkey.counter)
      await this.refuse(passkey, counter, challenge);
  }

  async advance(passkey: Passkey, use: PasskeyUse, challenge: Challenge): Promise<void> {
    if (await this.passkeys.recordUse(passkey, use, challenge.nonce)) {
      Object.assign(passkey, use);
      return;
    }
    // Another request has changed the passkey since it was read.
    const current = await this.passkeys.findById(passkey.id);
    if (!current) throw unknownCredential();
    assertEnabled(current);
    await this.refuse(current, use.counter, challenge);
  }

  private async refuse(passkey: Passkey, counter: number, challenge: Challenge): Promise<never> {
    // An answer to a challenge from before the last use may just have been overtaken.
    const mayBeReordered = challenge.issuedAt < (passkey.lastUsedAt?.getTime() ?? 0);
    if (!mayBeReordered && this.settings.onClone === 'disable') {
      await this.passkeys.disable([passkey]);
      this.events.emit('passkey.disabled', about(passkey));
    }
    this.events.emit('passkey.clone_suspected', {
      ...about(passkey),
      storedCounter: passkey.counter,
      counter,
      mayBeReordered,
    });
    throw new PasskeyError(
      'counter_regressed',
      "The passkey's signature counter did not rise; it may have been copied.",
    );
  }
}
