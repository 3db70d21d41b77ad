import type { Type } from '@nestjs/common';
import type { MigrationInterface } from 'typeorm';
import { realmName } from '../../core/options/realm-options.js';
import { entitiesOf } from './entities/realm-entities.js';
import { CreatePasskeyTables } from './migrations/create-passkey-tables.migration.js';
import { CreateRecoveryCodeTables } from './migrations/create-recovery-code-tables.migration.js';
import { CreateSessionTables } from './migrations/create-session-tables.migration.js';

/** A realm's entities and migrations. Each list is like the export of the same name, which is the default realm's. */
export interface RealmSchema {
  passkeyEntities: Type<object>[];
  passkeyMigrations: Type<MigrationInterface>[];
  sessionEntities: Type<object>[];
  sessionMigrations: Type<MigrationInterface>[];
  recoveryCodeEntities: Type<object>[];
  recoveryCodeMigrations: Type<MigrationInterface>[];
}

/**
 * Returns the entities and migrations of a named realm, for your DataSource.
 *
 * @example
 * ```ts
 * entities: [User, Admin, ...passkeyEntities, ...realmSchema('admins').passkeyEntities],
 * migrations: [...passkeyMigrations, ...realmSchema('admins').passkeyMigrations],
 * ```
 */
export function realmSchema(realm: string): RealmSchema {
  return schemaOf(realmName(realm, 'realm'));
}

export function schemaOf(realm: string | undefined): RealmSchema {
  const { passkey, token, nonce, sessionDetails, recoveryCode } = entitiesOf(realm);
  return {
    passkeyEntities: [passkey, token, nonce],
    passkeyMigrations: [inRealm(CreatePasskeyTables, realm)],
    sessionEntities: [sessionDetails],
    sessionMigrations: [inRealm(CreateSessionTables, realm)],
    recoveryCodeEntities: [recoveryCode],
    recoveryCodeMigrations: [inRealm(CreateRecoveryCodeTables, realm)],
  };
}

/** TypeORM passes no arguments to a migration's constructor, so a subclass passes the realm. */
function inRealm(
  Migration: new (realm?: string) => MigrationInterface,
  realm: string | undefined,
): Type<MigrationInterface> {
  if (!realm) return Migration;
  return class extends Migration {
    constructor() {
      super(realm);
    }
  };
}
