import type { NonceStore } from '../../nonce.store.js';
import type { BatchedQueries } from '../running/batched-queries.js';
import type { Tables } from '../table.js';
import { deleteExpired } from './whole-table.js';

export class TableNonceStore implements NonceStore {
  private readonly table;
  private readonly insertRow;

  constructor(tables: Tables, batched: BatchedQueries) {
    this.table = tables.table('nonces');
    this.insertRow = batched.inserter(this.table);
  }

  /** The nonce is the table's primary key, so the database lets only one insert succeed. */
  async spend(nonce: string, expiresAt: number): Promise<boolean> {
    return (await this.insertRow({ id: nonce, expiresAt })) === 'stored';
  }

  async isSpent(nonce: string): Promise<boolean> {
    return (await this.table.select({ where: [['id', 'in', [nonce]]] })).length > 0;
  }

  async refund(nonce: string): Promise<void> {
    await this.table.delete([nonce]);
  }

  prune(expiredBefore: number, limit: number): Promise<number> {
    return deleteExpired(this.table, expiredBefore, limit);
  }
}
