import type { PasskeyStorage } from '../../../storage/passkey-storage.js';

/** The parts of the contract that a storage may lack. */
export type OptionalStoragePart =
  'realms' | 'sessionDetails' | 'recoveryCodes' | 'autofillProfiles' | 'appAttestKeys';

/** What a test of the contract works on. */
export interface Subject {
  /** The storage of the default realm. */
  storage: PasskeyStorage;
  /** The same realm from a second call of the factory, as another instance of the app has it. */
  otherInstance: PasskeyStorage;
  storageOfRealm: (realm: string) => Promise<PasskeyStorage>;
  /** Returns the id of a new user, who exists in every realm. */
  newUser: () => Promise<string | number>;
  has: (part: OptionalStoragePart) => boolean;
}

/** Tests by their names. Each rejects if the storage breaks the contract. */
export type Tests = Record<string, (subject: Subject) => Promise<void>>;
