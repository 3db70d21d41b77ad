import { Injectable } from '@nestjs/common';
import { digest } from '../../../crypto/digest.js';
import { NONCE_BYTES } from '../../../crypto/keyring.js';
import { BatchedQueries } from '../database/batched-queries.js';
import { Database } from '../database/database.js';
import { PasskeyNonce } from '../entities/nonce.entity.js';

export function nonceOf(sealed: Buffer): string {
  return sealed.toString('hex', 0, NONCE_BYTES);
}

/** A nonce that stands for a fact. Spending it records the fact, and `isSpent` asks for it. */
export function nonceFor(...fact: string[]): string {
  return digest(...fact).slice(0, 2 * NONCE_BYTES);
}

/** Makes sealed values one-time, across all instances. */
@Injectable()
export class Nonces {
  private readonly insert;

  constructor(
    private readonly database: Database,
    shared: BatchedQueries,
  ) {
    this.insert = shared.inserter(PasskeyNonce);
  }

  /** True for exactly one caller. */
  spend({ nonce, expiresAt }: { nonce: string; expiresAt: number }): Promise<boolean> {
    return this.insert({ id: nonce, expiresAt });
  }

  async isSpent({ nonce }: { nonce: string }): Promise<boolean> {
    const rows = await this.database.select(PasskeyNonce, 'nonce', (query) =>
      query.where('nonce.id = :nonce', { nonce }),
    );
    return rows.length > 0;
  }

  /** Only for the caller who spent it, and got nothing for it. */
  async refund({ nonce }: { nonce: string }): Promise<void> {
    await this.database.delete(PasskeyNonce, [nonce]);
  }
}
