import { Column, Entity, Index, PrimaryGeneratedColumn, type ColumnOptions } from 'typeorm';
import { Passkey } from '../../passkey.js';
import { bigintColumn, jsonColumn, textColumn, timeColumn } from './columns.js';

// This file makes the `Passkey` class a TypeORM entity. The decorators are applied here, and not on the
// class, so that the rest of the module can use the class without loading TypeORM.

const COLUMNS: Record<Exclude<keyof Passkey, 'id' | 'user' | 'provider'>, ColumnOptions> = {
  // `@HasPasskeys()` replaces these options with those of the user entity's primary column.
  userId: textColumn('user_id', { type: 'varchar', length: 255 }),
  ordinal: { name: 'ordinal', type: 'int' },
  rpId: { name: 'rp_id', type: 'varchar', length: 253 },
  credentialId: { name: 'credential_id', type: 'text' },
  credentialHash: { name: 'credential_hash', type: 'varchar', length: 64 },
  publicKey: { name: 'public_key', type: 'text', select: false },
  algorithm: { name: 'algorithm', type: 'int' },
  userHandle: { name: 'user_handle', type: 'varchar', length: 86 },
  counter: bigintColumn('counter'),
  lastNonce: { name: 'last_nonce', type: 'varchar', length: 32, select: false },
  label: textColumn('label'),
  enabled: { name: 'enabled', type: 'boolean' },
  stamp: { name: 'stamp', type: 'varchar', length: 32 },
  transports: jsonColumn('transports'),
  aaguid: { name: 'aaguid', type: 'varchar', length: 36 },
  backupEligible: { name: 'backup_eligible', type: 'boolean' },
  backedUp: { name: 'backed_up', type: 'boolean' },
  uvInitialized: { name: 'uv_initialized', type: 'boolean' },
  attestation: jsonColumn('attestation'),
  capabilities: jsonColumn('capabilities'),
  metadata: jsonColumn('metadata'),
  createdAt: timeColumn('created_at'),
  lastUsedAt: timeColumn('last_used_at'),
};

PrimaryGeneratedColumn({ name: 'id', type: 'int' })(Passkey.prototype, 'id');
for (const [property, options] of Object.entries(COLUMNS))
  Column(options)(Passkey.prototype, property);
Index({ unique: true })(Passkey.prototype, 'credentialHash');
Index(['userId', 'ordinal'], { unique: true })(Passkey);
Entity('passkey_credentials')(Passkey);

export { Passkey };
