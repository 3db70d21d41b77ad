/**
 * What the module notes about a passkey for its own use. A released table never changes, so these fields are kept in
 * the JSON of `capabilities`, beside the public ones. Their names are stored, and must never change.
 */
export interface PasskeyNotes {
  /**
   * The value of `backupEligible` at registration. It is undefined if that flag has never changed, and null
   * if the passkey was imported and the flag is not known yet.
   */
  backupEligibleAtRegistration?: boolean | null;
  /** If the passkey was added through a link in a mail, this is the hash of the address that the mail went to. */
  mailedTo?: string;
  /** The passkey was added with a token of `createEnrollment` or with a sign-up code, and so not by a signed-in user. */
  addedWith?: 'enrollment' | 'sign-up code';
  /** It is true if another system chose `userHandle`. New passkeys do not get such a handle. */
  hasImportedUserHandle?: true;
  /** It is true if the passkey already had its imported handle when it was first used, so no client chose it. */
  hadUserHandleBeforeUse?: true;
}

export function notesOf({ capabilities }: { capabilities: object }): PasskeyNotes {
  return capabilities;
}

/** Returns a copy of `capabilities` that also has these notes. */
export function withNotes<Capabilities extends object>(
  capabilities: Capabilities,
  notes: PasskeyNotes,
): Capabilities {
  return { ...capabilities, ...notes };
}

// A passkey is "backup eligible" if it can be synced. `Passkey.backupEligible` holds what the passkey said at
// its latest use, but the counter check needs what it said at registration. The two are nearly always equal.
// So the flag from the registration is stored separately, in `PasskeyNotes`, only after they have differed.

type BackupFields<Capabilities = object> = { backupEligible: boolean; capabilities: Capabilities };

/**
 * `currentFlag` comes from the assertion that is being checked. It is used if an import left the flag
 * unknown.
 */
export function wasBackupEligibleAtRegistration(
  passkey: BackupFields,
  currentFlag: boolean,
): boolean {
  const stored = notesOf(passkey).backupEligibleAtRegistration;
  return stored === undefined ? passkey.backupEligible : (stored ?? currentFlag);
}

/** The changes that store `currentFlag` on the passkey, without losing the flag from the registration. */
export function backupEligibilityChanges<Capabilities extends object>(
  passkey: BackupFields<Capabilities>,
  currentFlag: boolean,
): { backupEligible: boolean; capabilities?: Capabilities } {
  const stored = notesOf(passkey).backupEligibleAtRegistration;
  const isFirstChange = stored === undefined && currentFlag !== passkey.backupEligible;
  if (!isFirstChange && stored !== null) return { backupEligible: currentFlag };
  const backupEligibleAtRegistration = wasBackupEligibleAtRegistration(passkey, currentFlag);
  return {
    backupEligible: currentFlag,
    capabilities: withNotes(passkey.capabilities, { backupEligibleAtRegistration }),
  };
}
