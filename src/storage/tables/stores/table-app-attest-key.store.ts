import type { AppAttestKeyRecord, AppAttestKeyStore } from '../../app-attest-key.store.js';
import type { Rows } from '../rows.js';
import { condition, type Table } from '../table.js';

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
