import type {
  CounterUpdate,
  FoundPasskey,
  PasskeyChanges,
  PasskeyRecord,
  PasskeyRecordWithKey,
  PasskeyStore,
  PasskeyUse,
} from '../../passkey.store.js';
import type { InsertRefusal, ReadOptions } from '../../store.js';
import type { PasskeyRow } from '../rows.js';
import type { BatchedQueries } from '../running/batched-queries.js';
import { condition, type Table, type Tables } from '../table.js';
import { toFoundPasskey, toRecord, toRecordWithKey } from './passkey-records.js';
import { scan } from './whole-table.js';

const HIGHEST_ID = 2 ** 31 - 1;

export class TablePasskeyStore implements PasskeyStore {
  private readonly table: Table<PasskeyRow>;
  private readonly selectById;
  private readonly selectByHash;
  private readonly updateIfMatches;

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
    const update = batched.updater(this.table);
    this.updateIfMatches = (change: Parameters<typeof update>[0] & { ids: [number] }) =>
      batched.inTurn(change.ids[0], () => update(change));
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
    return row && toFoundPasskey(row);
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
    if (!counterUpdate)
      return this.updateIfMatches({ ids: [id], changes: use, onlyIf: condition`enabled` });
    const { counter, nonce } = counterUpdate;
    const highestAllowed = Math.max(counter - 1, 0);
    return this.updateIfMatches({
      ids: [id],
      changes: { counter, lastNonce: nonce, ...use },
      // The nonce keeps the condition true when `BatchedQueries` runs an update a second time.
      onlyIf: condition`enabled AND (counter <= ${highestAllowed} OR last_nonce = ${nonce})`,
    });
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
