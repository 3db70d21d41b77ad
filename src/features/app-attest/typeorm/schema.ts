import type { Type } from '@nestjs/common';
import type { MigrationInterface } from 'typeorm';
import { defineEntity, namedClass } from '../../../storage/typeorm/entities/define-entity.js';
import { CreateAppAttestTables } from './create-app-attest-tables.migration.js';

const key = defineEntity(namedClass('AppAttestKeyRow'), 'app_attest_keys');

/**
 * Add these to your DataSource's `entities`, unless it has `autoLoadEntities`.
 *
 * @example
 * ```ts
 * entities: [User, ...appAttestEntities],
 * ```
 */
export const appAttestEntities: Type<object>[] = [key];

/**
 * Add these to your DataSource's `migrations`.
 *
 * @example
 * ```ts
 * migrations: ['dist/migrations/*.js', ...appAttestMigrations],
 * ```
 */
export const appAttestMigrations: Type<MigrationInterface>[] = [CreateAppAttestTables];
