import type { Passkey } from '../storage/passkey.js';

// `Passkey.backupEligible` follows the latest assertion. The flag from the registration is the same for
// nearly every passkey, so it is stored apart, in `capabilities`, only once the two have differed.

/** `currentFlag` is that of the assertion at hand. It stands in for a flag that an import left unknown. */
export function wasBackupEligibleAtRegistration(passkey: Passkey, currentFlag: boolean): boolean {
  const stored = passkey.capabilities.backupEligibleAtRegistration;
  return stored === undefined ? passkey.backupEligible : (stored ?? currentFlag);
}

/** The changes that store an assertion's flag without losing the one from the registration. */
export function backupEligibilityChanges(
  passkey: Passkey,
  currentFlag: boolean,
): Pick<Passkey, 'backupEligible'> & Partial<Pick<Passkey, 'capabilities'>> {
  const stored = passkey.capabilities.backupEligibleAtRegistration;
  const isFirstChange = stored === undefined && currentFlag !== passkey.backupEligible;
  if (!isFirstChange && stored !== null) return { backupEligible: currentFlag };
  const backupEligibleAtRegistration = wasBackupEligibleAtRegistration(passkey, currentFlag);
  return {
    backupEligible: currentFlag,
    capabilities: { ...passkey.capabilities, backupEligibleAtRegistration },
  };
}
