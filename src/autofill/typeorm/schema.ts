import type { Type } from '@nestjs/common';
import type { MigrationInterface } from 'typeorm';
import { CreateAutofillTables } from './create-autofill-tables.migration.js';
import { AutofillProfileRow } from './profile.entity.js';

/**
 * Add these to your DataSource's `entities`, unless it has `autoLoadEntities`.
 *
 * @example
 * ```ts
 * entities: [User, ...autofillEntities],
 * ```
 */
export const autofillEntities: Type<object>[] = [AutofillProfileRow];

/**
 * Add these to your DataSource's `migrations`.
 *
 * @example
 * ```ts
 * migrations: ['dist/migrations/*.js', ...autofillMigrations],
 * ```
 */
export const autofillMigrations: Type<MigrationInterface>[] = [CreateAutofillTables];
