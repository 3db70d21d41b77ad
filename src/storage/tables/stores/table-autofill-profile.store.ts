import type { AutofillProfileRecord, AutofillProfileStore } from '../../autofill-profile.store.js';
import type { InsertRefusal, ReadOptions } from '../../store.js';
import { condition, type Table } from '../table.js';
import { scan } from './whole-table.js';

export class TableAutofillProfileStore implements AutofillProfileStore {
  constructor(private readonly table: Table<AutofillProfileRecord>) {}

  async find(id: string, options?: ReadOptions): Promise<AutofillProfileRecord | undefined> {
    const [row] = await this.table.select({ where: [['id', 'in', [id]]], ...options });
    return row && toRecord(row);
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
    for await (const row of scan(this.table)) yield toRecord(row);
  }
}

function toRecord({ id, userId, sealed, version }: AutofillProfileRecord): AutofillProfileRecord {
  return { id, userId, sealed, version };
}
