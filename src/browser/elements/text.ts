import type { PasskeyClientErrorCode } from '../errors.js';
import { ACCOUNT_LABELS } from './account-text.js';

const LABELS = {
  email: 'Email (optional)',
  remember: 'Keep me signed in',
  trustDevice: 'Trust this device',
  signIn: 'Sign in with a passkey',
  verify: 'Continue with your passkey',
  signedIn: 'You are signed in.',
  add: 'Add a passkey',
  addAnother: 'Add another passkey',
  none: 'You have no passkeys yet.',
  retry: 'Try again',
  synced: 'Synced',
  deviceBound: 'Device-bound',
  securityKey: 'Security key',
  phone: 'Phone or tablet',
  usedThisSession: 'Used for this session',
  addedOn: 'Added {date}',
  lastUsed: 'Last used {date}',
  neverUsed: 'Never used',
  isDisabled: 'Disabled',
  label: 'Passkey name',
  rename: 'Rename',
  save: 'Save',
  cancel: 'Cancel',
  enable: 'Enable',
  disable: 'Disable',
  delete: 'Delete',
  confirmDelete: 'Delete “{label}”? It will no longer sign you in.',
  confirmDisable: 'Disable “{label}”?',
  isLast: 'It is your only enabled passkey, so you may need help to get back in.',
  isCurrent: 'This session used it, so you may have to sign in again.',
  added: 'Passkey added.',
  saved: 'Saved.',
  deleted: 'Passkey deleted.',
  failed: 'Something went wrong. Please try again.',
};

/**
 * The text that the elements show, by key. Each error code is also a key, for the message of that error. Your
 * text can use the placeholders of the text that it replaces, such as `{date}` in `lastUsed` and `{label}` in
 * `confirmDelete`.
 *
 * @example
 * ```ts
 * const text: PasskeyText = { signIn: 'Anmelden', cancelled: 'Abgebrochen.' };
 * ```
 */
export type PasskeyText = Partial<
  Record<keyof typeof LABELS | keyof typeof ACCOUNT_LABELS | PasskeyClientErrorCode, string>
>;

export const DEFAULT_TEXT: PasskeyText = {
  ...LABELS,
  ...ACCOUNT_LABELS,
  cancelled: 'No passkey was used. Try again when you are ready.',
  already_registered:
    'This device already has a passkey for your account. Use another device or a security key.',
  passkey_not_found: 'This passkey has already been deleted. Try again to see the current list.',
  unsupported: 'This browser or device cannot use passkeys here. Try another one.',
  wrong_domain: 'Passkeys are not set up for this address.',
  network: 'The server cannot be reached. Check your connection and try again.',
  challenge_expired: 'That took too long. Please try again.',
  unknown_credential: 'This passkey has been removed. Use another, or sign in another way.',
  credential_not_allowed: 'This passkey cannot be used here. Use another, or sign in another way.',
  passkey_disabled: 'This passkey is disabled.',
  counter_regressed:
    'This passkey may have been copied, so it was refused. Use another, or sign in another way.',
  passkey_required: 'This needs one of your passkeys, and none is enabled.',
  user_not_verified: 'This needs a PIN, fingerprint or face check.',
  unauthenticated: 'Your session has ended. Please sign in again.',
  user_inactive: 'This account is not active.',
  too_many_passkeys: 'You have as many passkeys as are allowed. Delete one first.',
  account_exists: 'This email already has an account.',
  last_passkey:
    'This is your only enabled passkey, and you need it to sign in. Add another one first.',
  recovery_code_invalid:
    'That code does not match this email, or it has been used. Check both, or try another code.',
  rate_limited: 'Too many attempts. Wait a minute and try again.',
};
