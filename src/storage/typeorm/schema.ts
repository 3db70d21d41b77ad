import type { Type } from '@nestjs/common';
import type { MigrationInterface } from 'typeorm';
import { schemaOf } from './realm-schema.js';

const schema = schemaOf(undefined);

/**
 * Add these to your DataSource's `entities`, unless it has `autoLoadEntities`.
 *
 * @example
 * ```ts
 * entities: [User, ...passkeyEntities],
 * ```
 */
export const passkeyEntities: Type<object>[] = schema.passkeyEntities;

/**
 * Add these to your DataSource's `migrations`.
 *
 * @example
 * ```ts
 * migrations: ['dist/migrations/*.js', ...passkeyMigrations],
 * ```
 */
export const passkeyMigrations: Type<MigrationInterface>[] = schema.passkeyMigrations;

/**
 * With `sessionRoutes`, add these to your DataSource's `entities`, unless it has `autoLoadEntities`.
 *
 * @example
 * ```ts
 * entities: [User, ...passkeyEntities, ...sessionEntities],
 * ```
 */
export const sessionEntities: Type<object>[] = schema.sessionEntities;

/**
 * With `sessionRoutes`, add these to your DataSource's `migrations`.
 *
 * @example
 * ```ts
 * migrations: ['dist/migrations/*.js', ...passkeyMigrations, ...sessionMigrations],
 * ```
 */
export const sessionMigrations: Type<MigrationInterface>[] = schema.sessionMigrations;

/**
 * With `recovery.codes`, add these to your DataSource's `entities`, unless it has `autoLoadEntities`.
 *
 * @example
 * ```ts
 * entities: [User, ...passkeyEntities, ...recoveryCodeEntities],
 * ```
 */
export const recoveryCodeEntities: Type<object>[] = schema.recoveryCodeEntities;

/**
 * With `recovery.codes`, add these to your DataSource's `migrations`.
 *
 * @example
 * ```ts
 * migrations: ['dist/migrations/*.js', ...passkeyMigrations, ...recoveryCodeMigrations],
 * ```
 */
export const recoveryCodeMigrations: Type<MigrationInterface>[] = schema.recoveryCodeMigrations;
