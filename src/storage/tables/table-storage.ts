import { PasskeyStorage, type StorageTransaction } from '../passkey-storage.js';
import { refusalOfNewUser } from './database-errors.js';
import { BatchedQueries, type StatementOptions } from './running/batched-queries.js';
import { TableAppAttestKeyStore } from './stores/table-app-attest-key.store.js';
import { TableAutofillProfileStore } from './stores/table-autofill-profile.store.js';
import { TableNonceStore } from './stores/table-nonce.store.js';
import { TablePasskeyStore } from './stores/table-passkey.store.js';
import { TableRecoveryCodeStore } from './stores/table-recovery-code.store.js';
import { TableSessionDetailsStore } from './stores/table-session-details.store.js';
import { TableSessionSearch } from './stores/table-session-search.js';
import { TableTokenStore } from './stores/table-token.store.js';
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
