import type { Type } from '@nestjs/common';
import type { MigrationInterface } from 'typeorm';
import { defineEntity, namedClass } from '../../../storage/typeorm/entities/define-entity.js';
import { belongsToOwner } from '../../../storage/typeorm/relation/owner-relation.js';
import { CreateAutofillTables } from './create-autofill-tables.migration.js';

const profile = defineEntity(namedClass('AutofillProfileRow'), 'autofill_profiles');
belongsToOwner(profile);

/**
 * Add these to your DataSource's `entities`, unless it has `autoLoadEntities`.
 *
 * @example
 * ```ts
 * entities: [User, ...autofillEntities],
 * ```
 */
export const autofillEntities: Type<object>[] = [profile];

/**
 * Add these to your DataSource's `migrations`.
 *
 * @example
 * ```ts
 * migrations: ['dist/migrations/*.js', ...autofillMigrations],
 * ```
 */
export const autofillMigrations: Type<MigrationInterface>[] = [CreateAutofillTables];
