import { ClientSession, MongoServerError, type Collection, type Db } from 'mongodb';
import type { PasskeyStorageOptions } from 'nestjs-passkey/sql';
import type { Documents } from './documents.js';

export type CollectionOf<Name extends keyof Documents> = Collection<Documents[Name]>;

export interface SessionOption {
  session: ClientSession | undefined;
}

/** A write is acknowledged only once it survives a failover, and no read goes to a replica that may lag. */
const CONSISTENCY = {
  writeConcern: { w: 'majority' },
  readConcern: { level: 'local' },
  readPreference: 'primary',
} as const;

/** The open transactions of all realms, each with the actions that wait for its commit. */
const commitActions = new WeakMap<ClientSession, (() => unknown)[]>();

export function isDuplicateKey(error: unknown): boolean {
  return error instanceof MongoServerError && error.code === 11000;
}

/** The collections of one realm, and the transaction in which the stores use them, if there is one. */
export class Collections {
  constructor(
    private readonly db: Db,
    private readonly options: PasskeyStorageOptions,
    /** Pass this to every call of the driver. A call without it is outside the transaction. */
    readonly session?: ClientSession,
  ) {}

  get<Name extends keyof Documents>(name: Name): CollectionOf<Name> {
    const { realm } = this.options;
    const fullName = realm ? `passkey_${realm}_${name}` : `passkey_${name}`;
    return this.db.collection(fullName, CONSISTENCY);
  }

  /** Creates what is missing. No index deletes expired documents, because the module decides when. */
  async create(): Promise<void> {
    await this.get('credentials').createIndexes([
      { key: { credentialHash: 1 }, unique: true },
      { key: { userId: 1, ordinal: 1 }, unique: true },
    ]);
    await this.get('tokens').createIndexes([{ key: { passkeyId: 1 } }, { key: { expiresAt: 1 } }]);
    await this.get('nonces').createIndex({ expiresAt: 1 });
    if (this.options.recoveryCodes) await this.get('recovery_codes').createIndex({ userId: 1 });
  }

  /** The driver does not tell when the app commits a transaction of its own, so such a session is refused. */
  using(manager: object): Collections {
    if (!(manager instanceof ClientSession && commitActions.has(manager)))
      throw new Error('using() needs the manager of an open PasskeyStorage.transaction().');
    return new Collections(this.db, this.options, manager);
  }

  /**
   * Runs `work` in the current transaction, or else in a new one. If two transactions write the same document,
   * the driver rolls the later one back and runs its work again.
   */
  async transaction<T>(work: (session: ClientSession) => Promise<T>): Promise<T> {
    if (this.session) return work(this.session);
    const session = this.db.client.startSession();
    const deadline = Date.now() + this.options.databaseTimeoutMs;
    let actions: (() => unknown)[] = [];
    let result: T;
    try {
      result = await session.withTransaction(() => {
        // By itself, the driver would go on trying for two minutes.
        if (Date.now() > deadline)
          throw new Error('A transaction met conflicts until its time was up.');
        // The actions of an attempt that was rolled back must not run.
        commitActions.set(session, (actions = []));
        return work(session);
      }, CONSISTENCY);
    } finally {
      commitActions.delete(session);
      await session.endSession();
    }
    for (const action of actions) await action();
    return result;
  }

  async afterCommit(action: () => unknown): Promise<void> {
    const actions = this.session && commitActions.get(this.session);
    if (actions) actions.push(action);
    else await action();
  }

  /**
   * Inserts the document unless its `_id` is taken, and tells whether it did. A plain insert would fail in that
   * case, and MongoDB ends a transaction at its first error.
   */
  async insertIfNew<Name extends keyof Documents>(
    name: Name,
    { _id, ...fields }: Documents[Name],
  ): Promise<boolean> {
    const collection = this.get(name) as unknown as Collection<{ _id: string | number }>;
    const options = { upsert: true, session: this.session };
    const result = await collection.updateOne({ _id }, { $setOnInsert: fields }, options);
    return result.upsertedCount === 1;
  }

  /** This takes two steps, because `deleteMany` has no limit. */
  async prune(name: 'nonces' | 'tokens', expiredBefore: number, limit: number): Promise<number> {
    const { session } = this;
    const isExpired = { expiresAt: { $lt: expiredBefore } };
    const found = await this.get(name).find(isExpired, { limit, session }).toArray();
    const ids = found.map(({ _id }) => _id);
    await this.get(name).deleteMany({ ...isExpired, _id: { $in: ids } }, { session });
    return found.length;
  }
}
