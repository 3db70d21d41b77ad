import type { PasskeyStore, TokenRecord, TokenStore } from 'nestjs-passkey/sql';
import type { CollectionOf, Collections, SessionOption } from './collections.js';
import type { Documents } from './documents.js';

export class MongoTokenStore implements TokenStore {
  private readonly tokens: CollectionOf<'tokens'>;
  private readonly options: SessionOption;

  constructor(
    private readonly collections: Collections,
    private readonly passkeys: PasskeyStore,
  ) {
    this.tokens = collections.get('tokens');
    this.options = { session: collections.session };
  }

  /** MongoDB has no foreign keys. The write to the passkey makes this conflict with a parallel delete. */
  insert({ id, ...token }: TokenRecord) {
    return this.collections.transaction(async (session) => {
      const collections = this.collections.using(session);
      const { matchedCount } = await collections
        .get('credentials')
        .updateOne({ _id: token.passkeyId }, { $inc: { locks: 1 } }, { session });
      if (matchedCount === 0) return 'owner gone';
      return (await collections.insertIfNew('tokens', { ...token, _id: id }))
        ? 'stored'
        : 'duplicate';
    });
  }

  async find(id: string) {
    const document = await this.tokens.findOne({ _id: id }, this.options);
    if (!document) return undefined;
    const found = await this.passkeys.findById(document.passkeyId);
    return found && { ...found, token: toRecord(document) };
  }

  async delete(id: string) {
    return (await this.tokens.deleteOne({ _id: id }, this.options)).deletedCount === 1;
  }

  listByPasskeys(passkeyIds: number[], expiringAfter: number) {
    const filter = { passkeyId: { $in: passkeyIds }, expiresAt: { $gt: expiringAfter } };
    return this.tokens.find(filter, this.options).map(toRecord).toArray();
  }

  prune(expiredBefore: number, limit: number) {
    return this.collections.prune('tokens', expiredBefore, limit);
  }
}

function toRecord({ _id, details, ...fields }: Documents['tokens']): TokenRecord {
  return { ...fields, id: _id };
}
