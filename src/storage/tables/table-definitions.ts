import type { TableKind } from './rows.js';
import { ANY_TEXT, JSON_TEXT, TIME, WHOLE_NUMBER, type ValueFormat } from './value-formats.js';

// The columns of every table, from which TypeORM's entities and the SQL storage's statements are made. None of
// them is nullable. On MariaDB, TypeORM's mysql driver reports every nullable column as changed, and so would
// put it into each migration that the app generates.

export interface ColumnDefinition {
  name: string;
  type: 'varchar' | 'text' | 'int' | 'bigint' | 'boolean';
  length?: number;
  format?: ValueFormat;
  /** A hidden column is loaded only if a query asks for it. */
  isHidden?: boolean;
}

export interface TableDefinition {
  /** The columns, by the name of their field. `id` is the primary key, and is generated if it is an `int`. */
  columns: Record<string, ColumnDefinition>;
  indexes: { fields: string[]; isUnique?: boolean }[];
  /** A row is deleted together with the row of another table whose id it has in this field. */
  parent?: { field: string; table: TableKind };
}

const varchar = (name: string, length: number) => ({ name, type: 'varchar', length }) as const;
const asciiText = (name: string) => ({ name, type: 'text' }) as const;
const anyText = (name: string) => ({ name, type: 'text', format: ANY_TEXT }) as const;
const json = (name: string) => ({ name, type: 'text', format: JSON_TEXT }) as const;
const int = (name: string) => ({ name, type: 'int' }) as const;
const bigint = (name: string) => ({ name, type: 'bigint', format: WHOLE_NUMBER }) as const;
const time = (name: string) => ({ name, type: 'bigint', format: TIME }) as const;
const boolean = (name: string) => ({ name, type: 'boolean' }) as const;

/** With a user entity, this column has the type of that entity's primary column instead. */
const OWNER_ID = { ...varchar('user_id', 255), format: ANY_TEXT };

export const TABLES: Record<TableKind, TableDefinition> = {
  credentials: {
    columns: {
      id: int('id'),
      userId: OWNER_ID,
      ordinal: int('ordinal'),
      rpId: varchar('rp_id', 253),
      credentialId: asciiText('credential_id'),
      credentialHash: varchar('credential_hash', 64),
      publicKey: { ...asciiText('public_key'), isHidden: true },
      algorithm: int('algorithm'),
      userHandle: varchar('user_handle', 86),
      counter: bigint('counter'),
      lastNonce: { ...varchar('last_nonce', 32), isHidden: true },
      label: anyText('label'),
      enabled: boolean('enabled'),
      stamp: varchar('stamp', 32),
      transports: json('transports'),
      aaguid: varchar('aaguid', 36),
      backupEligible: boolean('backup_eligible'),
      backedUp: boolean('backed_up'),
      uvInitialized: boolean('uv_initialized'),
      attestation: json('attestation'),
      capabilities: json('capabilities'),
      metadata: json('metadata'),
      createdAt: time('created_at'),
      lastUsedAt: time('last_used_at'),
    },
    indexes: [
      { fields: ['credentialHash'], isUnique: true },
      { fields: ['userId', 'ordinal'], isUnique: true },
    ],
  },
  tokens: {
    columns: {
      id: varchar('id', 64),
      passkeyId: int('passkey_id'),
      userId: anyText('user_id'),
      stamp: varchar('stamp', 32),
      userVerified: boolean('user_verified'),
      requestDigest: varchar('request_digest', 64),
      verifiedAt: bigint('verified_at'),
      expiresAt: bigint('expires_at'),
    },
    indexes: [{ fields: ['passkeyId'] }, { fields: ['expiresAt'] }],
    parent: { field: 'passkeyId', table: 'credentials' },
  },
  nonces: {
    columns: { id: varchar('id', 32), expiresAt: bigint('expires_at') },
    indexes: [{ fields: ['expiresAt'] }],
  },
  session_details: {
    columns: {
      id: varchar('id', 64),
      isTrustedDevice: boolean('is_trusted_device'),
      ip: anyText('ip'),
      userAgent: anyText('user_agent'),
    },
    indexes: [],
    parent: { field: 'id', table: 'tokens' },
  },
  recovery_codes: {
    columns: { id: varchar('id', 64), userId: OWNER_ID },
    indexes: [{ fields: ['userId'] }],
  },
  autofill_profiles: {
    columns: {
      id: varchar('id', 64),
      userId: OWNER_ID,
      sealed: asciiText('sealed'),
      version: bigint('version'),
    },
    indexes: [{ fields: ['userId'] }],
  },
  app_attest_keys: {
    columns: {
      id: varchar('id', 64),
      environment: varchar('environment', 11),
      publicKey: asciiText('public_key'),
      receipt: { ...asciiText('receipt'), isHidden: true },
      counter: bigint('counter'),
      createdAt: time('created_at'),
      lastUsedAt: time('last_used_at'),
    },
    indexes: [],
  },
};
