import type { Type } from '@nestjs/common';
import type { MigrationInterface } from 'typeorm';
import { CreateAppAttestTables } from './create-app-attest-tables.migration.js';
import { AppAttestKeyRow } from './key.entity.js';

/** Spread into the DataSource's `entities`, unless it has `autoLoadEntities`. */
export const appAttestEntities: Type<object>[] = [AppAttestKeyRow];

/** Spread into the DataSource's `migrations`. */
export const appAttestMigrations: Type<MigrationInterface>[] = [CreateAppAttestTables];
