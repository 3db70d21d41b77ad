import type { RecoveryCodeRecord, RecoveryCodeStore } from '../../recovery-code.store.js';
import type { InsertRefusal } from '../../store.js';
import type { Table } from '../table.js';

export class TableRecoveryCodeStore implements RecoveryCodeStore {
  constructor(private readonly table: Table<RecoveryCodeRecord>) {}

  insert(code: RecoveryCodeRecord): Promise<'stored' | InsertRefusal> {
    return this.table.insert(code);
  }

  async find(id: string): Promise<RecoveryCodeRecord | undefined> {
    const [row] = await this.table.select({ where: [['id', 'in', [id]]] });
    return row && toRecord(row);
  }

  async listByUser(userId: string): Promise<RecoveryCodeRecord[]> {
    // The caller may go on to delete all of the codes, so it must not miss a new one.
    const rows = await this.table.select({ where: [['userId', 'in', [userId]]], latest: true });
    // The database may ignore letter case, and so also find the codes of another user.
    return rows.filter((row) => String(row.userId) === userId).map(toRecord);
  }

  delete(ids: string[]): Promise<boolean> {
    return this.table.delete(ids);
  }
}

function toRecord({ id, userId }: RecoveryCodeRecord): RecoveryCodeRecord {
  return { id, userId };
}
