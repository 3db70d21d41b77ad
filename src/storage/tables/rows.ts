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
