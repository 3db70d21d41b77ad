import { setupError } from '../errors/setup-error.js';
import type { PasskeyStorage } from './passkey-storage.js';

/** Returns the store of an optional module. A storage of the app's own may lack it. */
export function optionalStore<Name extends 'autofillProfiles' | 'appAttestKeys'>(
  storage: PasskeyStorage,
  name: Name,
): NonNullable<PasskeyStorage[Name]> {
  const store = storage[name];
  if (!store) throw setupError(`the storage has no ${name} store, which this module needs.`);
  return store;
}
