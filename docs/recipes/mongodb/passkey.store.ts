import type {
  CounterUpdate,
  PasskeyChanges,
  PasskeyRecord,
  PasskeyRecordWithKey,
  PasskeyStore,
  PasskeyUse,
} from 'nestjs-passkey/sql';
import {
  isDuplicateKey,
  type CollectionOf,
  type Collections,
  type SessionOption,
} from './collections.js';
import type { PasskeyDocument } from './documents.js';

export class MongoPasskeyStore implements PasskeyStore {
  private readonly passkeys: CollectionOf<'credentials'>;
  private readonly options: SessionOption;

  constructor(private readonly collections: Collections) {
    this.passkeys = collections.get('credentials');
    this.options = { session: collections.session };
  }

  async insert(passkey: Omit<PasskeyRecordWithKey, 'id'>) {
    const { credentialHash, ordinal } = passkey;
    const userId = String(passkey.userId);
    // The unique indexes decide a race, but their error would end a transaction. So look first. If another
    // insert comes between, MongoDB reports a write conflict to the transaction, which then runs again.
    const isTaken = { $or: [{ credentialHash }, { userId, ordinal }] };
    if (await this.passkeys.findOne(isTaken, this.options)) return 'duplicate';

    const document: PasskeyDocument = {
      ...passkey,
      _id: await this.nextId(),
      userId,
      attestation: JSON.stringify(passkey.attestation),
      capabilities: JSON.stringify(passkey.capabilities),
      metadata: JSON.stringify(passkey.metadata),
      lastNonce: '',
      locks: 0,
    };
    try {
      await this.passkeys.insertOne(document, this.options);
    } catch (error) {
      if (isDuplicateKey(error)) return 'duplicate';
      throw error;
    }
    return toRecord(document);
  }

  /** This runs outside any transaction, because otherwise all that add a passkey would conflict. */
  private async nextId(): Promise<number> {
    const sequence = await this.collections
      .get('sequences')
      .findOneAndUpdate(
        { _id: 'passkeys' },
        { $inc: { last: 1 } },
        { upsert: true, returnDocument: 'after' },
      );
    if (!sequence) throw new Error('MongoDB gave no id for the new passkey.');
    return sequence.last;
  }

  async findById(id: number) {
    const document = await this.passkeys.findOne({ _id: id }, this.options);
    return document ? { passkey: toRecord(document) } : undefined;
  }

  async findByCredential(credentialHash: string) {
    const document = await this.passkeys.findOne({ credentialHash }, this.options);
    return document ? { passkey: toRecordWithKey(document) } : undefined;
  }

  async hasCredential(credentialHash: string) {
    return (await this.findByCredential(credentialHash)) !== undefined;
  }

  /** An empty list goes to the database too, so that it is not answered sooner. */
  listByUsers(userIds: string[]) {
    return this.passkeys
      .find({ userId: { $in: userIds } }, this.options)
      .sort({ ordinal: 1 })
      .map(toRecord)
      .toArray();
  }

  async lockByUser(userId: string) {
    await this.passkeys.updateMany({ userId }, { $inc: { locks: 1 } }, this.options);
  }

  async recordUse(id: number, { capabilities, ...use }: PasskeyUse, update?: CounterUpdate) {
    const counterIsAllowed = update && {
      $or: [{ counter: { $lt: Math.max(update.counter, 1) } }, { lastNonce: update.nonce }],
    };
    const changes = {
      ...use,
      ...(capabilities && { capabilities: JSON.stringify(capabilities) }),
      ...(update && { counter: update.counter, lastNonce: update.nonce }),
    };
    const { matchedCount } = await this.passkeys.updateOne(
      { _id: id, enabled: true, ...counterIsAllowed },
      { $set: changes },
      // Without this option, the driver would store null for a field that is undefined.
      { ...this.options, ignoreUndefined: true },
    );
    return matchedCount === 1;
  }

  /** Outside a transaction, `updateMany` is atomic only for each single document. */
  async update(ids: number[], changes: PasskeyChanges) {
    await this.collections.transaction((session) =>
      this.passkeys.updateMany(
        { _id: { $in: ids } },
        { $set: changes },
        { session, ignoreUndefined: true },
      ),
    );
  }

  delete(id: number) {
    return this.collections.transaction(async (session) => {
      const { deletedCount } = await this.passkeys.deleteOne({ _id: id }, { session });
      await this.collections.get('tokens').deleteMany({ passkeyId: id }, { session });
      return deletedCount === 1;
    });
  }

  scan() {
    return this.passkeys.find({}, this.options).sort({ _id: 1 }).map(toRecordWithKey);
  }

  async replacePublicKey(id: number, oldKey: string, newKey: string) {
    const { matchedCount } = await this.passkeys.updateOne(
      { _id: id, publicKey: oldKey },
      { $set: { publicKey: newKey } },
      this.options,
    );
    return matchedCount === 1;
  }
}

function toRecord({ _id, publicKey, lastNonce, locks, ...fields }: PasskeyDocument): PasskeyRecord {
  return {
    ...fields,
    id: _id,
    attestation: JSON.parse(fields.attestation) as PasskeyRecord['attestation'],
    capabilities: JSON.parse(fields.capabilities) as PasskeyRecord['capabilities'],
    metadata: JSON.parse(fields.metadata) as PasskeyRecord['metadata'],
  };
}

function toRecordWithKey(document: PasskeyDocument): PasskeyRecordWithKey {
  return { ...toRecord(document), publicKey: document.publicKey };
}
