import { PasskeyError } from '../errors/passkey.error.js';
import type { Settings } from '../options/settings.js';
import type { Account } from './account.js';

export function userInactive(): PasskeyError {
  return new PasskeyError('user_inactive', 'This account is not active.');
}

/**
 * Applies the `isActive` option. Call it only after the user is authenticated, because the refusal reveals
 * that the account exists.
 */
export async function assertActive(account: Account, settings: Settings): Promise<void> {
  if (!(await settings.isActive(account.user))) throw userInactive();
}
