import type { Passkey } from '../../storage/passkey.js';
import { notesOf, withNotes } from '../../storage/passkey-notes.js';

// A passkey is "backup eligible" if it can be synced. `Passkey.backupEligible` holds what the passkey said at
// its latest use, but the counter check needs what it said at registration. The two are nearly always equal.
// So the flag from the registration is stored separately, in `PasskeyNotes`, only after they have differed.

/**
 * `currentFlag` comes from the assertion that is being checked. It is used if an import left the flag
 * unknown.
 */
export function wasBackupEligibleAtRegistration(passkey: Passkey, currentFlag: boolean): boolean {
  const stored = notesOf(passkey).backupEligibleAtRegistration;
  return stored === undefined ? passkey.backupEligible : (stored ?? currentFlag);
}

/** The changes that store `currentFlag` on the passkey, without losing the flag from the registration. */
export function backupEligibilityChanges(
  passkey: Passkey,
  currentFlag: boolean,
): Pick<Passkey, 'backupEligible'> & Partial<Pick<Passkey, 'capabilities'>> {
  const stored = notesOf(passkey).backupEligibleAtRegistration;
  const isFirstChange = stored === undefined && currentFlag !== passkey.backupEligible;
  if (!isFirstChange && stored !== null) return { backupEligible: currentFlag };
  const backupEligibleAtRegistration = wasBackupEligibleAtRegistration(passkey, currentFlag);
  return {
    backupEligible: currentFlag,
    capabilities: withNotes(passkey.capabilities, { backupEligibleAtRegistration }),
  };
}
