import type { AppAttestKeyRecord } from '../app-attest-key.store.js';
import type { AutofillProfileRecord } from '../autofill-profile.store.js';
import type { PasskeyRecord } from '../passkey.store.js';
import type { RecoveryCodeRecord } from '../recovery-code.store.js';
import type { SessionDetailsRecord } from '../session-details.store.js';
import type { TokenRecord } from '../token.store.js';

export interface PasskeyRow extends PasskeyRecord {
  publicKey?: string;
  lastNonce?: string;
  /** It is undefined if the query did not join the users, and null if the join found nobody. */
  user?: object | null;
}

/** What each table holds. The optional fields are there only if a query asks for them. */
export interface Rows {
  credentials: PasskeyRow;
  tokens: TokenRecord & { passkey?: PasskeyRow };
  nonces: { id: string; expiresAt: number };
  session_details: SessionDetailsRecord;
  recovery_codes: RecoveryCodeRecord;
  autofill_profiles: AutofillProfileRecord;
  app_attest_keys: AppAttestKeyRecord & { receipt?: string };
}

export type TableKind = keyof Rows;

/** The name of a table, such as `passkey_tokens`, or `passkey_admins_tokens` in the realm `admins`. */
export function tableName(kind: TableKind, realm: string | undefined): string {
  return realm ? `passkey_${realm}_${kind}` : `passkey_${kind}`;
}

/** The tables that an app with these features needs. A table comes after the one that it refers to. */
export function tablesOfFeatures(
  features: Partial<Record<'sessionRoutes' | 'recoveryCodes' | 'autofill' | 'appAttest', boolean>>,
): TableKind[] {
  const kinds: TableKind[] = ['credentials', 'tokens', 'nonces'];
  if (features.sessionRoutes) kinds.push('session_details');
  if (features.recoveryCodes) kinds.push('recovery_codes');
  if (features.autofill) kinds.push('autofill_profiles');
  if (features.appAttest) kinds.push('app_attest_keys');
  return kinds;
}

// These formats give back exactly what was stored, on every driver, and under any character set or time zone.

/** How a field's value is written to its column, and read from it. */
export interface ValueFormat {
  to(value: never): unknown;
  from(stored: never): unknown;
}

function escapeAsAscii(value: string, unsafe: RegExp): string {
  return value.replace(unsafe, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/**
 * Holds any text. Characters outside printable ASCII are stored as `\uXXXX`, because a latin1 column cannot
 * hold an emoji, and PostgreSQL cannot hold a NUL character.
 */
export const ANY_TEXT = {
  // A user provider's id may be a number.
  to: (value: string | number) => escapeAsAscii(String(value), /[^ -~]|\\/g),
  from: (stored: string) =>
    stored.replace(/\\u([0-9a-f]{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
};

export const JSON_TEXT = {
  to: (value: unknown) => escapeAsAscii(JSON.stringify(value), /[^ -~]/g),
  from: (stored: string) => JSON.parse(stored) as unknown,
};

/** Loads as a `number`. The drivers would give a big integer as a string. */
const WHOLE_NUMBER = {
  to: (value: number) => value,
  from: (stored: string | number | bigint) => Number(stored),
};

/** Holds a `Date` as milliseconds since 1970, or null as 0. */
export const TIME = {
  to: (value: Date | null | undefined) => (value === null ? 0 : value?.getTime()),
  from: (stored: string | number | bigint | null | undefined) =>
    Number(stored) ? new Date(Number(stored)) : null,
};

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
