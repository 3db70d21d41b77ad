import { emailHashOf } from '../../core/passkeys/enrollment-token.service.js';
import type { NewPasskey } from '../../core/passkeys/passkey.repository.js';
import type { Passkey } from '../../storage/passkey.js';
import { notesOf, withNotes } from '../../storage/passkey-notes.js';
import type { Account } from '../../core/users/account.js';

// A passkey that was added through a link in a mail was made by someone who could read that mail. Any other
// passkey may be a stranger's, who signed up with the address before its owner did.

export function markAsMailed(passkey: NewPasskey, account: Account): void {
  passkey.capabilities = withNotes(passkey.capabilities, { mailedTo: emailHashOf(account) });
}

/** A mail to an earlier address of the account does not count, since that may have been the stranger's own. */
export function wasAddedByMailTo(account: Account, passkey: Passkey): boolean {
  return notesOf(passkey).mailedTo === emailHashOf(account);
}
