import type { Type } from '@nestjs/common';
import type { MigrationInterface } from 'typeorm';
import { entitiesOf } from './entities/realm-entities.js';
import { CreatePasskeyTables } from './migrations/create-passkey-tables.migration.js';
import { CreateRecoveryCodeTables } from './migrations/create-recovery-code-tables.migration.js';
import { CreateSessionTables } from './migrations/create-session-tables.migration.js';

const { passkey, token, nonce, sessionDetails, recoveryCode } = entitiesOf(undefined);

/**
 * Add these to your DataSource's `entities`, unless it has `autoLoadEntities`.
 *
 * @example
 * ```ts
 * entities: [User, ...passkeyEntities],
 * ```
 */
export const passkeyEntities: Type<object>[] = [passkey, token, nonce];

/**
 * Add these to your DataSource's `migrations`.
 *
 * @example
 * ```ts
 * migrations: ['dist/migrations/*.js', ...passkeyMigrations],
 * ```
 */
export const passkeyMigrations: Type<MigrationInterface>[] = [CreatePasskeyTables];

/**
 * With `sessionRoutes`, add these to your DataSource's `entities`, unless it has `autoLoadEntities`.
 *
 * @example
 * ```ts
 * entities: [User, ...passkeyEntities, ...sessionEntities],
 * ```
 */
export const sessionEntities: Type<object>[] = [sessionDetails];

/**
 * With `sessionRoutes`, add these to your DataSource's `migrations`.
 *
 * @example
 * ```ts
 * migrations: ['dist/migrations/*.js', ...passkeyMigrations, ...sessionMigrations],
 * ```
 */
export const sessionMigrations: Type<MigrationInterface>[] = [CreateSessionTables];

/**
 * With `recovery.codes`, add these to your DataSource's `entities`, unless it has `autoLoadEntities`.
 *
 * @example
 * ```ts
 * entities: [User, ...passkeyEntities, ...recoveryCodeEntities],
 * ```
 */
export const recoveryCodeEntities: Type<object>[] = [recoveryCode];

/**
 * With `recovery.codes`, add these to your DataSource's `migrations`.
 *
 * @example
 * ```ts
 * migrations: ['dist/migrations/*.js', ...passkeyMigrations, ...recoveryCodeMigrations],
 * ```
 */
export const recoveryCodeMigrations: Type<MigrationInterface>[] = [CreateRecoveryCodeTables];
