import { PasskeyError } from '../errors/passkey.error.js';

export function credentialExists(): PasskeyError {
  return new PasskeyError('credential_exists', 'This passkey is already registered.');
}

/**
 * For a ceremony. A browser that gets this code may delete the passkey, so use it only if the passkey or its
 * user is gone.
 */
export function unknownCredential(): PasskeyError {
  return new PasskeyError('unknown_credential', 'This passkey is not registered.');
}

export function passkeyDisabled(): PasskeyError {
  return new PasskeyError('passkey_disabled', 'This passkey is disabled.');
}

/** For a call that manages a user's passkeys. */
export function passkeyNotFound(): PasskeyError {
  return new PasskeyError('passkey_not_found', 'This user has no such passkey.');
}
