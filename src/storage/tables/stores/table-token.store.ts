import type { InsertRefusal } from '../../store.js';
import type { FoundToken, TokenRecord, TokenStore } from '../../token.store.js';
import type { Rows } from '../rows.js';
import type { BatchedQueries } from '../running/batched-queries.js';
import type { Tables } from '../table.js';
import { toFoundPasskey } from './passkey-records.js';
import { deleteExpired } from './whole-table.js';

export class TableTokenStore implements TokenStore {
  private readonly table;
  private readonly insertRow;
  private readonly selectById;

  constructor(tables: Tables, batched: BatchedQueries) {
    this.table = tables.table('tokens');
    this.insertRow = batched.inserter(this.table);
    this.selectById = batched.finder<Rows['tokens'], 'id'>('id', (ids) => tables.findTokens(ids));
  }

  insert(token: TokenRecord): Promise<'stored' | InsertRefusal> {
    return this.insertRow(token);
  }

  async find(id: string): Promise<FoundToken | undefined> {
    const row = await this.selectById(id);
    if (!row) return undefined;
    const { passkey, ...token } = row;
    return passkey ? { token, ...toFoundPasskey(passkey) } : undefined;
  }

  delete(id: string): Promise<boolean> {
    return this.table.delete([id]);
  }

  async listByPasskeys(passkeyIds: number[], expiringAfter: number): Promise<TokenRecord[]> {
    if (passkeyIds.length === 0) return [];
    const rows = await this.table.select({
      where: [
        ['passkeyId', 'in', passkeyIds],
        ['expiresAt', '>', expiringAfter],
      ],
    });
    return rows.map(({ passkey, ...token }) => token);
  }

  prune(expiredBefore: number, limit: number): Promise<number> {
    return deleteExpired(this.table, expiredBefore, limit);
  }
}
