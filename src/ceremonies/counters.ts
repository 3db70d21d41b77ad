import { Inject, Injectable } from '@nestjs/common';
import type { Passkey } from '../credentials/passkey.entity.js';
import { PasskeyStore, unknownCredential, type PasskeyUse } from '../credentials/passkey.store.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { PasskeyError } from '../passkey.error.js';
import type { Challenge } from './challenges.js';

export function assertEnabled(passkey: Passkey): void {
  if (!passkey.enabled) throw new PasskeyError('passkey_disabled', 'This passkey is disabled.');
}

/** Signature counters (WebAuthn 6.1.1). Only for assertions whose signature has been verified. */
@Injectable()
export class Counters {
  constructor(
    private readonly passkeys: PasskeyStore,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async advance(passkey: Passkey, use: PasskeyUse, challenge: Challenge): Promise<void> {
    if (await this.passkeys.recordUse(passkey, use)) {
      Object.assign(passkey, use);
      return;
    }
    // Another request may have changed the passkey since it was read.
    const current = await this.passkeys.findById(passkey.id);
    if (!current) throw unknownCredential();
    assertEnabled(current);
    // An answer to a challenge from before the last use may just have been overtaken.
    const mayBeReordered = challenge.issuedAt < (current.lastUsedAt?.getTime() ?? 0);
    if (!mayBeReordered && this.settings.onClone === 'disable')
      await this.passkeys.disable([passkey]);
    throw new PasskeyError(
      'counter_regressed',
      "The passkey's signature counter did not rise; it may have been copied.",
    );
  }
}
