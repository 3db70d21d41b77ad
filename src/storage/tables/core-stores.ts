import type { NonceStore } from '../nonce.store.js';
import type {
  CounterUpdate,
  FoundPasskey,
  PasskeyChanges,
  PasskeyRecord,
  PasskeyRecordWithKey,
  PasskeyStore,
  PasskeyUse,
} from '../passkey.store.js';
import type { InsertRefusal, ReadOptions } from '../store.js';
import type { FoundToken, TokenRecord, TokenStore } from '../token.store.js';
import type { BatchedQueries } from './batched-queries.js';
import type { PasskeyRow, Rows } from './table-definitions.js';
import { condition, scan, type Condition, type Table, type Tables } from './table.js';

// The three stores that every app needs.

const HIGHEST_ID = 2 ** 31 - 1;

export class TablePasskeyStore implements PasskeyStore {
  private readonly table: Table<PasskeyRow>;
  private readonly selectById;
  private readonly selectByHash;
  private readonly updateRow;

  constructor(
    tables: Tables,
    private readonly batched: BatchedQueries,
    private readonly hasUserEntity: boolean,
  ) {
    this.table = tables.table('credentials');
    this.selectById = batched.finder<PasskeyRow, 'id'>('id', (ids) =>
      tables.findPasskeys('id', ids),
    );
    this.selectByHash = batched.finder<PasskeyRow, 'credentialHash'>('credentialHash', (hashes) =>
      tables.findPasskeys('credentialHash', hashes),
    );
    this.updateRow = batched.updater(this.table);
  }

  async insert(passkey: Omit<PasskeyRecordWithKey, 'id'>): Promise<PasskeyRecord | InsertRefusal> {
    // The table writes the generated id into this object.
    const row = { ...passkey, lastNonce: '' } as PasskeyRow;
    const outcome = await this.table.insert(row);
    if (outcome !== 'stored') return outcome;
    // Without a user entity, a later read gives a numeric id as a string too.
    return { ...toRecord(row), userId: this.hasUserEntity ? row.userId : String(row.userId) };
  }

  async findById(id: number): Promise<FoundPasskey | undefined> {
    // An id that the column cannot hold would fail the statement, which other callers may share.
    if (Math.abs(id) > HIGHEST_ID) return undefined;
    const row = await this.selectById(id);
    return row && { passkey: toRecord(row), owner: row.user };
  }

  async findByCredential(
    credentialHash: string,
  ): Promise<FoundPasskey<PasskeyRecordWithKey> | undefined> {
    const row = await this.selectByHash(credentialHash);
    return row && { passkey: toRecordWithKey(row), owner: row.user };
  }

  async hasCredential(credentialHash: string, options?: ReadOptions): Promise<boolean> {
    const rows = await this.table.select({
      where: [['credentialHash', 'in', [credentialHash]]],
      fields: ['id'],
      ...options,
    });
    return rows.length > 0;
  }

  async listByUsers(userIds: string[], options?: ReadOptions): Promise<PasskeyRecord[]> {
    const rows = await this.table.select({
      where: [['userId', 'in', userIds]],
      orderBy: 'ordinal',
      ...options,
    });
    return rows.map(toRecord);
  }

  async lockByUser(userId: string): Promise<void> {
    await this.table.select({
      where: [['userId', 'in', [userId]]],
      orderBy: 'ordinal',
      lock: true,
    });
  }

  recordUse(id: number, use: PasskeyUse, counterUpdate?: CounterUpdate): Promise<boolean> {
    const updateIf = (onlyIf: Condition, changes: Partial<PasskeyRow>) =>
      this.batched.inTurn(id, () => this.updateRow({ ids: [id], changes, onlyIf }));
    if (!counterUpdate) return updateIf(condition`enabled`, use);
    const { counter, nonce } = counterUpdate;
    const highestAllowed = Math.max(counter - 1, 0);
    // The nonce keeps the condition true when `BatchedQueries` runs an update a second time.
    return updateIf(
      condition`enabled AND (counter <= ${highestAllowed} OR last_nonce = ${nonce})`,
      { counter, lastNonce: nonce, ...use },
    );
  }

  async update(ids: number[], changes: PasskeyChanges): Promise<void> {
    if (ids[0] !== undefined)
      await this.batched.inTurn(ids[0], () => this.table.update([{ ids, changes }]));
  }

  /** The foreign key of the tokens' table deletes the tokens. */
  delete(id: number): Promise<boolean> {
    return this.table.delete([id]);
  }

  async *scan(): AsyncIterable<PasskeyRecordWithKey> {
    for await (const row of scan(this.table)) yield toRecordWithKey(row);
  }

  async replacePublicKey(id: number, oldKey: string, newKey: string): Promise<boolean> {
    const onlyIf = condition`public_key = ${oldKey}`;
    return (await this.table.update([{ ids: [id], changes: { publicKey: newKey }, onlyIf }])) > 0;
  }
}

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
    return passkey ? { token, passkey: toRecord(passkey), owner: passkey.user } : undefined;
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

/** Turns a row, which may be a TypeORM entity, into a plain record of the storage contract. */
function toRecord({ publicKey, lastNonce, user, ...record }: PasskeyRow): PasskeyRecord {
  return record;
}

/** The query must have selected the `publicKey` column, which is hidden by default. */
function toRecordWithKey(row: PasskeyRow): PasskeyRecordWithKey {
  return Object.assign(toRecord(row), { publicKey: row.publicKey ?? '' });
}

/** Returns the number of expired rows that it found. It takes two statements, as not every DELETE has a LIMIT. */
async function deleteExpired<Row extends { id: string; expiresAt: number }>(
  table: Table<Row>,
  before: number,
  limit: number,
): Promise<number> {
  const rows = await table.select({ where: [['expiresAt', '<', before]], fields: ['id'], limit });
  await table.delete(rows.map(({ id }) => id));
  return rows.length;
}
