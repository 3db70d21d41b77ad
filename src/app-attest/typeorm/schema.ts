import type { Type } from '@nestjs/common';
import type { MigrationInterface } from 'typeorm';
import { CreateAppAttestTables } from './create-app-attest-tables.migration.js';
import { AppAttestKeyRow } from './key.entity.js';

/**
 * Add these to your DataSource's `entities`, unless it has `autoLoadEntities`.
 *
 * @example
 * ```ts
 * entities: [User, ...appAttestEntities],
 * ```
 */
export const appAttestEntities: Type<object>[] = [AppAttestKeyRow];

/**
 * Add these to your DataSource's `migrations`.
 *
 * @example
 * ```ts
 * migrations: ['dist/migrations/*.js', ...appAttestMigrations],
 * ```
 */
export const appAttestMigrations: Type<MigrationInterface>[] = [CreateAppAttestTables];
