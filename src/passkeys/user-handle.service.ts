import { Inject, Injectable } from '@nestjs/common';
import { Keyring } from '../crypto/keyring.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import type { Passkey } from '../storage/passkey.js';

/** The opaque name that authenticators know a user by (WebAuthn 14.6.1). */
@Injectable()
export class UserHandleService {
  private readonly keyring: Keyring;

  constructor(@Inject(SETTINGS) settings: Settings) {
    this.keyring = new Keyring(settings.secret, 'user handle');
  }

  /** A stored handle outlives the secret. The first is derived, so that two tabs agree on it. */
  handleOf(userId: string, rpId: string, passkeys: Passkey[]): string {
    const stored = passkeys.find((passkey) => passkey.rpId === rpId)?.userHandle;
    return stored ?? this.keyring.mac(rpId, userId).toString('base64url');
  }
}
