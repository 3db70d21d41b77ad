// The entry point for an app without TypeORM. Nothing that it loads may import TypeORM, not even a type.

export * from './public-names.js';

export {
  PasskeyModule,
  type PasskeyModuleAsyncOptions,
  type PasskeyModuleOptions,
} from './nest/module/sql/passkey.module.js';

export type { SqlPool } from './storage/sql/drivers/pick-driver.js';
export { migratePasskeyTables, type MigratePasskeyTablesOptions } from './storage/sql/migrate.js';
export type { SqlStorageOptions } from './storage/sql/sql-options.js';
export { sqlStorage } from './storage/sql/sql-storage.js';

// The storage contract, for a storage of the app's own.
export type { AppAttestKeyRecord, AppAttestKeyStore } from './storage/app-attest-key.store.js';
export type {
  AutofillProfileRecord,
  AutofillProfileStore,
} from './storage/autofill-profile.store.js';
export type { NonceStore } from './storage/nonce.store.js';
export {
  PasskeyStorage,
  type PasskeyStorageFactory,
  type PasskeyStorageOptions,
  type StorageTransaction,
} from './storage/passkey-storage.js';
export type {
  CounterUpdate,
  FoundPasskey,
  PasskeyChanges,
  PasskeyRecord,
  PasskeyRecordWithKey,
  PasskeyStore,
  PasskeyUse,
} from './storage/passkey.store.js';
export type { RecoveryCodeRecord, RecoveryCodeStore } from './storage/recovery-code.store.js';
export type { SessionDetailsRecord, SessionDetailsStore } from './storage/session-details.store.js';
export type { InsertRefusal, ReadOptions } from './storage/store.js';
export type { FoundToken, TokenRecord, TokenStore } from './storage/token.store.js';
