import type { NonceStore } from 'nestjs-passkey/sql';
import type { CollectionOf, Collections, SessionOption } from './collections.js';

export class MongoNonceStore implements NonceStore {
  private readonly nonces: CollectionOf<'nonces'>;
  private readonly options: SessionOption;

  constructor(private readonly collections: Collections) {
    this.nonces = collections.get('nonces');
    this.options = { session: collections.session };
  }

  spend(nonce: string, expiresAt: number) {
    return this.collections.insertIfNew('nonces', { _id: nonce, expiresAt });
  }

  async isSpent(nonce: string) {
    return (await this.nonces.findOne({ _id: nonce }, this.options)) !== null;
  }

  async refund(nonce: string) {
    await this.nonces.deleteOne({ _id: nonce }, this.options);
  }

  prune(expiredBefore: number, limit: number) {
    return this.collections.prune('nonces', expiredBefore, limit);
  }
}
