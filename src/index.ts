// The main entry point: the names that need no TypeORM, and then those that do.

export * from './public-names.js';

export {
  PasskeyModule,
  type PasskeyModuleAsyncOptions,
  type PasskeyModuleOptions,
} from './nest/module/passkey.module.js';
export { migrationsAt } from './storage/typeorm/migrations/migrations-at.js';
export { runMigrations } from './storage/typeorm/migrations/run-migrations.js';
export { realmSchema, type RealmSchema } from './storage/typeorm/realm-schema.js';
export { HasPasskeys } from './storage/typeorm/relation/has-passkeys.decorator.js';
export type { PasskeyUserEntity } from './core/options/user-entity-options.js';
export {
  passkeyEntities,
  passkeyMigrations,
  recoveryCodeEntities,
  recoveryCodeMigrations,
  sessionEntities,
  sessionMigrations,
} from './storage/typeorm/schema.js';
