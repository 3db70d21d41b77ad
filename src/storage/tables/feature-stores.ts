import type { AppAttestKeyRecord, AppAttestKeyStore } from '../app-attest-key.store.js';
import type { AutofillProfileRecord, AutofillProfileStore } from '../autofill-profile.store.js';
import type { RecoveryCodeRecord, RecoveryCodeStore } from '../recovery-code.store.js';
import type { InsertRefusal, ReadOptions } from '../store.js';
import type { Rows } from './table-definitions.js';
import { condition, scan, type Table } from './table.js';

// The stores of `recovery.codes`, `AutofillModule` and `AppAttestModule`. Each has one table, and shares no statements.

export class TableRecoveryCodeStore implements RecoveryCodeStore {
  constructor(private readonly table: Table<RecoveryCodeRecord>) {}

  insert(code: RecoveryCodeRecord): Promise<'stored' | InsertRefusal> {
    return this.table.insert(code);
  }

  async find(id: string): Promise<RecoveryCodeRecord | undefined> {
    const [row] = await this.table.select({ where: [['id', 'in', [id]]] });
    return row && toCode(row);
  }

  async listByUser(userId: string): Promise<RecoveryCodeRecord[]> {
    // The caller may go on to delete all of the codes, so it must not miss a new one.
    const rows = await this.table.select({ where: [['userId', 'in', [userId]]], latest: true });
    // The database may ignore letter case, and so also find the codes of another user.
    return rows.filter((row) => String(row.userId) === userId).map(toCode);
  }

  delete(ids: string[]): Promise<boolean> {
    return this.table.delete(ids);
  }
}

function toCode({ id, userId }: RecoveryCodeRecord): RecoveryCodeRecord {
  return { id, userId };
}

export class TableAutofillProfileStore implements AutofillProfileStore {
  constructor(private readonly table: Table<AutofillProfileRecord>) {}

  async find(id: string, options?: ReadOptions): Promise<AutofillProfileRecord | undefined> {
    const [row] = await this.table.select({ where: [['id', 'in', [id]]], ...options });
    return row && toProfile(row);
  }

  insert(profile: AutofillProfileRecord): Promise<'stored' | InsertRefusal> {
    return this.table.insert(profile);
  }

  async replace(id: string, version: number, sealed: string): Promise<boolean> {
    const changes = { sealed, version: version + 1 };
    const onlyIf = condition`version = ${version}`;
    return (await this.table.update([{ ids: [id], changes, onlyIf }])) > 0;
  }

  async delete(id: string): Promise<void> {
    await this.table.delete([id]);
  }

  async *scan(): AsyncIterable<AutofillProfileRecord> {
    for await (const row of scan(this.table)) yield toProfile(row);
  }
}

function toProfile({ id, userId, sealed, version }: AutofillProfileRecord): AutofillProfileRecord {
  return { id, userId, sealed, version };
}

export class TableAppAttestKeyStore implements AppAttestKeyStore {
  constructor(private readonly table: Table<Rows['app_attest_keys']>) {}

  async insert(key: AppAttestKeyRecord, receipt: string): Promise<boolean> {
    return (await this.table.insert({ ...key, receipt })) === 'stored';
  }

  async find(id: string): Promise<AppAttestKeyRecord | undefined> {
    const [row] = await this.table.select({ where: [['id', 'in', [id]]] });
    if (!row) return undefined;
    const { receipt, ...record } = row;
    return record;
  }

  async findReceipt(id: string): Promise<string | undefined> {
    const [row] = await this.table.select({ where: [['id', 'in', [id]]], fields: 'all' });
    return row?.receipt;
  }

  async recordUse(id: string, counter: number, lastUsedAt: Date): Promise<boolean> {
    const onlyIf = condition`counter < ${counter}`;
    return (await this.table.update([{ ids: [id], changes: { counter, lastUsedAt }, onlyIf }])) > 0;
  }

  delete(id: string): Promise<boolean> {
    return this.table.delete([id]);
  }
}
