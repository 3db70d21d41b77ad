import { PasskeyError } from '../errors/passkey.error.js';
import type { Settings } from '../options/settings.js';
import type { Account } from './account.js';

export function userInactive(): PasskeyError {
  return new PasskeyError('user_inactive', 'This account is not active.');
}

/** Call it only once the caller is known to be this user: the answer tells that the account exists. */
export async function assertActive(account: Account, settings: Settings): Promise<void> {
  if (!(await settings.isActive(account.user))) throw userInactive();
}
