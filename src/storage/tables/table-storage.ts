import { PasskeyStorage, type StorageTransaction } from '../passkey-storage.js';
import { BatchedQueries, type StatementOptions } from './batched-queries.js';
import { TableNonceStore, TablePasskeyStore, TableTokenStore } from './core-stores.js';
import { refusalOfNewUser } from './database-errors.js';
import {
  TableAppAttestKeyStore,
  TableAutofillProfileStore,
  TableRecoveryCodeStore,
} from './feature-stores.js';
import { TableSessionDetailsStore, TableSessionSearch } from './session-stores.js';
import type { Tables } from './table.js';

/** The part of each storage's database that opens transactions. */
interface Transactions {
  startTransaction<T>(work: (manager: object) => Promise<T>, userId?: string): Promise<T>;
  afterCommit(action: () => unknown): Promise<void>;
}

/** What the TypeORM storage and the SQL storage share. Each adds only `using`. */
export abstract class TableStorage extends PasskeyStorage {
  readonly passkeys: TablePasskeyStore;
  readonly nonces: TableNonceStore;
  readonly tokens: TableTokenStore;
  readonly sessionDetails: TableSessionDetailsStore;
  readonly recoveryCodes: TableRecoveryCodeStore;
  override readonly autofillProfiles: TableAutofillProfileStore;
  override readonly appAttestKeys: TableAppAttestKeyStore;
  /** @internal */
  override readonly sessionSearch: TableSessionSearch;
  /** @internal */
  override readonly refusalOfNewUser = refusalOfNewUser;

  constructor(
    private readonly transactions: Transactions,
    tables: Tables,
    options: StatementOptions,
    hasUserEntity: boolean,
  ) {
    super();
    const batched = new BatchedQueries(tables, options);
    this.passkeys = new TablePasskeyStore(tables, batched, hasUserEntity);
    this.nonces = new TableNonceStore(tables, batched);
    this.tokens = new TableTokenStore(tables, batched);
    this.sessionDetails = new TableSessionDetailsStore(tables, batched);
    this.sessionSearch = new TableSessionSearch(tables);
    this.recoveryCodes = new TableRecoveryCodeStore(tables.table('recovery_codes'));
    this.autofillProfiles = new TableAutofillProfileStore(tables.table('autofill_profiles'));
    this.appAttestKeys = new TableAppAttestKeyStore(tables.table('app_attest_keys'));
  }

  transaction<T>(
    work: (transaction: StorageTransaction) => Promise<T>,
    userId?: string,
  ): Promise<T> {
    return this.transactions.startTransaction(
      (manager) => work({ storage: this.using(manager), manager }),
      userId,
    );
  }

  afterCommit(action: () => unknown): Promise<void> {
    return this.transactions.afterCommit(action);
  }
}
