import { PasskeyError } from '../errors/passkey.error.js';
import type { Settings } from '../options/settings.js';

/** The fields that the module needs from a user. A user provider returns objects that have at least these. */
export interface PasskeyAccount {
  id: string | number | bigint;
  /** The name that an authenticator shows for the user. */
  name?: string | null;
  /** What the user types to sign in. It need not be an email address. */
  email?: string | null;
}

/** A user entity, or what your user provider returned, or only the user's id. */
export type UserOrId = object | string | number | bigint;

/** One of the app's users, in a shape that is the same for every app. */
export interface Account {
  /** The id as a string. Use this one to compare users. */
  id: string;
  /**
   * The id as a number if the app has it as one, and otherwise as a string. Use this one in responses, and to
   * store a passkey.
   */
  originalId: string | number;
  /** This field is empty if the user has none. */
  name: string;
  /** This field is empty if the user has none. */
  email: string;
  /** The app's own user object. */
  user: object;
}

export function userIsGone(): PasskeyError {
  return new PasskeyError('unauthenticated', 'This user no longer exists.');
}

export function accountExists(): PasskeyError {
  return new PasskeyError('account_exists', 'This email already has an account.');
}

/** The two names that an authenticator shows for the user. Neither is ever empty. */
export function namesOf({ id, name, email }: Account): { name: string; displayName: string } {
  return { name: email || name || id, displayName: name || email || id };
}

/**
 * The form in which emails are compared, so that spaces, letter case and the encoding of accents do not
 * matter.
 */
export function canonicalEmail(email: string): string {
  return email.trim().toLowerCase().normalize('NFC');
}

/** Returns undefined for a value that cannot be an id, such as an empty string or a fraction. */
export function idToString(id: unknown): string | undefined {
  if (typeof id === 'string') return id || undefined;
  return typeof id === 'bigint' || Number.isSafeInteger(id) ? String(id) : undefined;
}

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
