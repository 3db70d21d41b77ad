import { PasskeyError } from '../errors/passkey.error.js';
import type { Passkey } from '../../storage/passkey.js';

/** A passkey or its id. The id may be a string, such as a route parameter. */
export type PasskeyOrId = { id: number } | number | string;

/** Returns a function that tells whether a passkey is the wanted one. */
export function hasPasskeyId(wanted: PasskeyOrId): (passkey: Passkey) => boolean {
  const id = String(typeof wanted === 'object' ? wanted.id : wanted).trim();
  return (passkey) => String(passkey.id) === id;
}

/** Refuses a passkey that is not in the list with `passkey_not_found`. */
export function pickPasskey(passkeys: Passkey[], wanted: PasskeyOrId): Passkey {
  const passkey = passkeys.find(hasPasskeyId(wanted));
  if (!passkey) throw new PasskeyError('passkey_not_found', 'This user has no such passkey.');
  return passkey;
}
