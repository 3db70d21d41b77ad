import type { NonceStore } from '../../nonce.store.js';
import type { BatchedQueries } from '../database/batched-queries.js';
import type { Database } from '../database/database.js';
import { PasskeyNonce } from '../entities/nonce.entity.js';

export class TypeOrmNonceStore implements NonceStore {
  private readonly insertRow;

  constructor(
    private readonly database: Database,
    batched: BatchedQueries,
  ) {
    this.insertRow = batched.inserter(PasskeyNonce);
  }

  /** The nonce is the table's primary key, so the database lets only one insert succeed. */
  async spend(nonce: string, expiresAt: number): Promise<boolean> {
    return (await this.insertRow({ id: nonce, expiresAt })) === 'stored';
  }

  async isSpent(nonce: string): Promise<boolean> {
    const rows = await this.database.select(PasskeyNonce, 'nonce', (query) =>
      query.where('nonce.id = :nonce', { nonce }),
    );
    return rows.length > 0;
  }

  async refund(nonce: string): Promise<void> {
    await this.database.delete(PasskeyNonce, [nonce]);
  }

  prune(expiredBefore: number, limit: number): Promise<number> {
    return this.database.deleteExpired(PasskeyNonce, expiredBefore, limit);
  }
}
