import type { Type } from '@nestjs/common';
import type { MigrationInterface } from 'typeorm';
import { CreateAutofillTables } from './create-autofill-tables.migration.js';
import { AutofillProfileRow } from './profile.entity.js';

/** Spread into the DataSource's `entities`, unless it has `autoLoadEntities`. */
export const autofillEntities: Type<object>[] = [AutofillProfileRow];

/** Spread into the DataSource's `migrations`. */
export const autofillMigrations: Type<MigrationInterface>[] = [CreateAutofillTables];
