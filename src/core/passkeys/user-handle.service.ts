import { randomBytes } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { Keyring } from '../crypto/keyring.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import type { Passkey } from '../../storage/passkey.js';
import { notesOf } from '../../storage/passkey-notes.js';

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
   * The user's usual handle. A user who has a passkey keeps its handle, even after the secret
   * has changed. Their first handle is derived from the secret and is not random, so that two registrations
   * at the same time get the same one.
   *
   * An imported handle does not count. It is often the user's id, and an adopted one was chosen by a client.
   */
  handleOf(userId: string, rpId: string, passkeys: Passkey[]): string {
    const stored = passkeys.find(
      (passkey) => passkey.rpId === rpId && !notesOf(passkey).hasImportedUserHandle,
    )?.userHandle;
    return stored ?? this.keyring.mac(rpId, userId).toString('base64url');
  }

  /**
   * A device keeps one passkey for each handle, and overwrites it with a new one unless the options exclude it.
   * The user's list would still show the overwritten one, and they could delete the only one that works. So
   * where that can happen, as in a recovery, the new passkey gets a handle of its own.
   */
  forNewPasskey(userId: string, rpId: string, passkeys: Passkey[], excluded: Passkey[]): string {
    const handle = this.handleOf(userId, rpId, passkeys);
    const couldOverwrite = passkeys.some(
      (passkey) => passkey.userHandle === handle && !excluded.includes(passkey),
    );
    return couldOverwrite ? randomUserHandle() : handle;
  }
}

/** What is stored for a passkey that was imported with `adoptUserHandle`. No real handle is empty. */
export const UNKNOWN_USER_HANDLE = '';

/** A handle is adopted only when a passkey is used, so an imported one that was there before that is not. */
export function mayHaveAdoptedHandle(passkey: Passkey): boolean {
  const { hasImportedUserHandle, hadUserHandleBeforeUse } = notesOf(passkey);
  return !!hasImportedUserHandle && !!passkey.lastUsedAt && !hadUserHandleBeforeUse;
}

export function randomUserHandle(): string {
  return randomBytes(32).toString('base64url');
}
