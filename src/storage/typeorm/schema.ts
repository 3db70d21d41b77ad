import type { Type } from '@nestjs/common';
import type { MigrationInterface } from 'typeorm';
import { PasskeyNonce } from './entities/nonce.entity.js';
import { Passkey } from './entities/passkey.entity.js';
import { PasskeyToken } from './entities/token.entity.js';
import { CreatePasskeyTables } from './migrations/create-passkey-tables.migration.js';

/** Spread into the DataSource's `entities`, unless it has `autoLoadEntities`. */
export const passkeyEntities: Type<object>[] = [Passkey, PasskeyToken, PasskeyNonce];

/** Spread into the DataSource's `migrations`. */
export const passkeyMigrations: Type<MigrationInterface>[] = [CreatePasskeyTables];
