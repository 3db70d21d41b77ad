import { setupError } from '../core/errors/setup-error.js';
import type { AppAttestKeyStore } from './app-attest-key.store.js';
import type { AutofillProfileStore } from './autofill-profile.store.js';
import type { NonceStore } from './nonce.store.js';
import type { PasskeyStore } from './passkey.store.js';
import type { RecoveryCodeStore } from './recovery-code.store.js';
import type { SessionDetailsStore } from './session-details.store.js';
import type { SessionSearch } from './session-search.js';
import type { TokenStore } from './token.store.js';
import type { WritableUserStore } from './user.store.js';

/**
 * The storage contract: everything that the module needs from a database. The class is also its injection
 * token.
 *
 * These rules hold for every method of every store:
 *
 * - It takes and returns plain objects, and each caller gets objects of its own.
 * - Outside a transaction, each call stands alone, and a write is committed when its promise resolves.
 * - A read sees every write that was committed before the call, and uses no cache and no replica. Inside a
 *   transaction, it sees what that transaction sees.
 * - If the database fails, the promise rejects. A failure never looks like "not found" or "duplicate".
 */
export abstract class PasskeyStorage {
  abstract readonly passkeys: PasskeyStore;
  abstract readonly nonces: NonceStore;
  abstract readonly tokens: TokenStore;
  abstract readonly sessionDetails: SessionDetailsStore;
  abstract readonly recoveryCodes: RecoveryCodeStore;
  /** A storage needs this store only if the app has `AutofillModule`. */
  declare readonly autofillProfiles?: AutofillProfileStore;
  /** A storage needs this store only if the app has `AppAttestModule`. */
  declare readonly appAttestKeys?: AppAttestKeyStore;
  /**
   * This field is there only if the app's users are kept in this storage, and not behind a user provider.
   * @internal
   */
  declare readonly users?: WritableUserStore;
  /** @internal */
  declare readonly sessionSearch?: SessionSearch;

  /**
   * The same storage, working inside a transaction. It must accept the `manager` of every transaction that
   * `transaction` has open, and must throw for an object that it does not know.
   */
  abstract using(manager: object): PasskeyStorage;

  /**
   * Runs `work` in a new transaction, which is rolled back if `work` throws. After `lockByUser`, a read in
   * it sees the latest state of that user's passkeys. After a deadlock or a write conflict, `work` may run
   * again. `work` may also use the storage outside the transaction, so transactions must not take all
   * connections.
   *
   * @param userId - The user whose passkeys `work` will lock, if that is known. A storage may let such transactions take
   * turns before they get a connection.
   */
  abstract transaction<T>(
    work: (transaction: StorageTransaction) => Promise<T>,
    userId?: string,
  ): Promise<T>;

  /**
   * Tells why the database refused a new user or email, given the error that it caused. Returns undefined for any
   * other error, such as an outage.
   * @internal
   */
  refusalOfNewUser?(error: unknown): 'duplicate' | 'value does not fit' | undefined;

  /** Runs the action after the transaction has committed, or at once if there is no transaction. */
  abstract afterCommit(action: () => unknown): Promise<void>;
}

export interface StorageTransaction {
  /** The storage that works inside the transaction. */
  storage: PasskeyStorage;
  /** The app's own code joins the transaction through this, such as TypeORM's manager or a connection. */
  manager: object;
}

/** What the module tells a storage at start-up. */
export interface PasskeyStorageOptions {
  /**
   * The name of the realm, or undefined for the default one. No record of one realm may be found in another,
   * so each realm needs tables or collections of its own.
   */
  realm: string | undefined;
  /** Whether the app has this option, and so needs `sessionDetails`. */
  sessionRoutes: boolean;
  /** Whether the app has the option `recovery.codes`, and so needs `recoveryCodes`. */
  recoveryCodes: boolean;
  /** The app's option of this name. */
  databaseTimeoutMs: number;
  /** The app's option of this name. */
  shareStatements: boolean;
}

/** The value of the `storage` option. The module calls it once for each realm, at start-up. */
export type PasskeyStorageFactory = (
  options: PasskeyStorageOptions,
) => PasskeyStorage | Promise<PasskeyStorage>;

/** Returns the store of an optional module. A storage of the app's own may lack it. */
export function optionalStore<Name extends 'autofillProfiles' | 'appAttestKeys'>(
  storage: PasskeyStorage,
  name: Name,
): NonNullable<PasskeyStorage[Name]> {
  const store = storage[name];
  if (!store) throw setupError(`the storage has no ${name} store, which this module needs.`);
  return store;
}

/** The app may pass a manager that is in no transaction. Only then does `afterCommit` run its action at once. */
export async function isInTransaction(storage: PasskeyStorage): Promise<boolean> {
  let isWaiting = true;
  await storage.afterCommit(() => (isWaiting = false));
  return isWaiting;
}
