import type { Db } from 'mongodb';
import {
  PasskeyStorage,
  type PasskeyStorageFactory,
  type StorageTransaction,
} from 'nestjs-passkey/sql';
import { Collections } from './mongodb/collections.js';
import { MongoNonceStore } from './mongodb/nonce.store.js';
import {
  MongoAppAttestKeyStore,
  MongoAutofillProfileStore,
  MongoRecoveryCodeStore,
  MongoSessionDetailsStore,
} from './mongodb/optional.stores.js';
import { MongoPasskeyStore } from './mongodb/passkey.store.js';
import { MongoTokenStore } from './mongodb/token.store.js';

/**
 * Keeps passkeys in MongoDB. Pass the result in the `storage` option. It uses transactions, so the server must
 * be a replica set. A set of one node is enough.
 *
 * `databaseTimeoutMs` limits only how long a transaction is tried again. To limit the wait for the server, give
 * the client `serverSelectionTimeoutMS`, `waitQueueTimeoutMS` and `socketTimeoutMS`.
 */
export function mongoStorage(db: Db): PasskeyStorageFactory {
  return async (options) => {
    const collections = new Collections(db, options);
    await collections.create();
    return new MongoStorage(collections);
  };
}

class MongoStorage extends PasskeyStorage {
  readonly passkeys: MongoPasskeyStore;
  readonly nonces: MongoNonceStore;
  readonly tokens: MongoTokenStore;
  readonly sessionDetails: MongoSessionDetailsStore;
  readonly recoveryCodes: MongoRecoveryCodeStore;
  override readonly autofillProfiles: MongoAutofillProfileStore;
  override readonly appAttestKeys: MongoAppAttestKeyStore;

  constructor(private readonly collections: Collections) {
    super();
    this.passkeys = new MongoPasskeyStore(collections);
    this.nonces = new MongoNonceStore(collections);
    this.tokens = new MongoTokenStore(collections, this.passkeys);
    this.sessionDetails = new MongoSessionDetailsStore(collections);
    this.recoveryCodes = new MongoRecoveryCodeStore(collections);
    this.autofillProfiles = new MongoAutofillProfileStore(collections);
    this.appAttestKeys = new MongoAppAttestKeyStore(collections);
  }

  using(manager: object): PasskeyStorage {
    return new MongoStorage(this.collections.using(manager));
  }

  /** The `manager` is the driver's `ClientSession`. The app passes it to its own calls as `{ session }`. */
  transaction<T>(work: (transaction: StorageTransaction) => Promise<T>): Promise<T> {
    return this.collections.transaction((manager) =>
      work({ storage: this.using(manager), manager }),
    );
  }

  afterCommit(action: () => unknown): Promise<void> {
    return this.collections.afterCommit(action);
  }
}
