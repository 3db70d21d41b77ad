import type {
  AppAttestKeyRecord,
  AppAttestKeyStore,
  AutofillProfileRecord,
  AutofillProfileStore,
  RecoveryCodeRecord,
  RecoveryCodeStore,
  SessionDetailsRecord,
  SessionDetailsStore,
} from 'nestjs-passkey/sql';
import type { CollectionOf, Collections, SessionOption } from './collections.js';

function toRecord<Document extends { _id: string }>({ _id, ...fields }: Document) {
  return { ...fields, id: _id };
}

export class MongoSessionDetailsStore implements SessionDetailsStore {
  private readonly tokens: CollectionOf<'tokens'>;
  private readonly options: SessionOption;

  constructor(collections: Collections) {
    this.tokens = collections.get('tokens');
    this.options = { session: collections.session };
  }

  async insert({ id, ...details }: SessionDetailsRecord) {
    await this.tokens.updateOne({ _id: id }, { $set: { details } }, this.options);
  }

  async listByPasskeys(passkeyIds: number[]) {
    const tokens = await this.tokens
      .find({ passkeyId: { $in: passkeyIds } }, this.options)
      .toArray();
    return tokens.flatMap(({ _id, details }) => (details ? [{ ...details, id: _id }] : []));
  }
}

export class MongoRecoveryCodeStore implements RecoveryCodeStore {
  private readonly codes: CollectionOf<'recovery_codes'>;
  private readonly options: SessionOption;

  constructor(private readonly collections: Collections) {
    this.codes = collections.get('recovery_codes');
    this.options = { session: collections.session };
  }

  async insert({ id, userId }: RecoveryCodeRecord) {
    const document = { _id: id, userId: String(userId) };
    return (await this.collections.insertIfNew('recovery_codes', document))
      ? 'stored'
      : 'duplicate';
  }

  async find(id: string) {
    const document = await this.codes.findOne({ _id: id }, this.options);
    return document ? toRecord(document) : undefined;
  }

  listByUser(userId: string) {
    return this.codes.find({ userId }, this.options).map(toRecord).toArray();
  }

  async delete(ids: string[]) {
    return (await this.codes.deleteMany({ _id: { $in: ids } }, this.options)).deletedCount > 0;
  }
}

export class MongoAutofillProfileStore implements AutofillProfileStore {
  private readonly profiles: CollectionOf<'autofill_profiles'>;
  private readonly options: SessionOption;

  constructor(private readonly collections: Collections) {
    this.profiles = collections.get('autofill_profiles');
    this.options = { session: collections.session };
  }

  async find(id: string) {
    const document = await this.profiles.findOne({ _id: id }, this.options);
    return document ? toRecord(document) : undefined;
  }

  async insert({ id, userId, ...fields }: AutofillProfileRecord) {
    const document = { ...fields, _id: id, userId: String(userId) };
    return (await this.collections.insertIfNew('autofill_profiles', document))
      ? 'stored'
      : 'duplicate';
  }

  async replace(id: string, version: number, sealed: string) {
    const { matchedCount } = await this.profiles.updateOne(
      { _id: id, version },
      { $set: { sealed, version: version + 1 } },
      this.options,
    );
    return matchedCount === 1;
  }

  async delete(id: string) {
    await this.profiles.deleteOne({ _id: id }, this.options);
  }

  scan() {
    return this.profiles.find({}, this.options).sort({ _id: 1 }).map(toRecord);
  }
}

export class MongoAppAttestKeyStore implements AppAttestKeyStore {
  private readonly keys: CollectionOf<'app_attest_keys'>;
  private readonly options: SessionOption;

  constructor(private readonly collections: Collections) {
    this.keys = collections.get('app_attest_keys');
    this.options = { session: collections.session };
  }

  insert({ id, ...key }: AppAttestKeyRecord, receipt: string) {
    return this.collections.insertIfNew('app_attest_keys', { ...key, _id: id, receipt });
  }

  async find(id: string) {
    const options = { ...this.options, projection: { receipt: 0 } };
    const document = await this.keys.findOne({ _id: id }, options);
    return document ? toRecord(document) : undefined;
  }

  async findReceipt(id: string) {
    return (await this.keys.findOne({ _id: id }, this.options))?.receipt;
  }

  async recordUse(id: string, counter: number, lastUsedAt: Date) {
    const { matchedCount } = await this.keys.updateOne(
      { _id: id, counter: { $lt: counter } },
      { $set: { counter, lastUsedAt } },
      this.options,
    );
    return matchedCount === 1;
  }

  async delete(id: string) {
    return (await this.keys.deleteOne({ _id: id }, this.options)).deletedCount === 1;
  }
}
