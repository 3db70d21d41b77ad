import type { SessionDetailsRecord, SessionDetailsStore } from '../../session-details.store.js';
import type { BatchedQueries } from '../running/batched-queries.js';
import type { Tables } from '../table.js';

export class TableSessionDetailsStore implements SessionDetailsStore {
  private readonly insertRow;

  constructor(
    private readonly tables: Tables,
    batched: BatchedQueries,
  ) {
    this.insertRow = batched.inserter(tables.table('session_details'));
  }

  async insert(details: SessionDetailsRecord): Promise<void> {
    await this.insertRow(details);
  }

  async listByPasskeys(passkeyIds: number[]): Promise<SessionDetailsRecord[]> {
    if (passkeyIds.length === 0) return [];
    const rows = await this.tables.findSessionDetails(passkeyIds);
    return rows.map(({ id, isTrustedDevice, ip, userAgent }) => ({
      id,
      isTrustedDevice,
      ip,
      userAgent,
    }));
  }
}
