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
