import { randomBytes } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { Keyring } from '../crypto/keyring.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import type { Passkey } from '../storage/passkey.js';

/**
 * Returns user handles. A user handle is the id by which an authenticator knows a user. It must reveal
 * nothing about them, so it is neither their id nor their email.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-user-handle-privacy
 */
@Injectable()
export class UserHandleService {
  private readonly keyring: Keyring;

  constructor(@Inject(SETTINGS) settings: Settings) {
    this.keyring = new Keyring(settings.secret, 'user handle');
  }

  /**
   * The handle for the user's next passkey. A user who has a passkey keeps its handle, even after the secret
   * has changed. Their first handle is derived from the secret and is not random, so that two registrations
   * at the same time get the same one.
   *
   * An imported handle does not count. It is often the user's id, and an adopted one was chosen by a client.
   */
  handleOf(userId: string, rpId: string, passkeys: Passkey[]): string {
    const stored = passkeys.find(
      (passkey) => passkey.rpId === rpId && !passkey.capabilities.hasImportedUserHandle,
    )?.userHandle;
    return stored ?? this.keyring.mac(rpId, userId).toString('base64url');
  }
}

/** What is stored for a passkey that was imported with `adoptUserHandle`. No real handle is empty. */
export const UNKNOWN_USER_HANDLE = '';

export function randomUserHandle(): string {
  return randomBytes(32).toString('base64url');
}
