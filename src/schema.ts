import type { Type } from '@nestjs/common';
import type { MigrationInterface } from 'typeorm';
import { Passkey } from './credentials/passkey.entity.js';
import { CreatePasskeyTables } from './database/migrations/create-passkey-tables.js';
import { PasskeyNonce } from './database/nonce.entity.js';
import { PasskeyToken } from './sessions/token.entity.js';

/** Spread into the DataSource's `entities`, unless it has `autoLoadEntities`. */
export const passkeyEntities: Type<object>[] = [Passkey, PasskeyToken, PasskeyNonce];

/** Spread into the DataSource's `migrations`. */
export const passkeyMigrations: Type<MigrationInterface>[] = [CreatePasskeyTables];
