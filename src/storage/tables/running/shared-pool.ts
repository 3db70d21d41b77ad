import { setupError } from '../../../errors/setup-error.js';
import type { DriverInternals } from '../../../third-party-internals/database-drivers.js';
import { ConcurrencyLimit } from '../../../waiting/concurrency-limit.js';
import { Deadline } from './deadline.js';

/** The pool keeps a request for a connection in its queue, even when the statement has timed out. */
const MAX_ABANDONED_REQUESTS = 1000;
const DEFAULT_POOL_SIZE = 10;

/** The app's pool of MySQL or PostgreSQL connections. */
export interface ConnectionPool<Connection> {
  /** The driver's own pool. Several realms may share it. */
  source: object;
  size: number;
  driver: DriverInternals;
  connect(): Promise<Connection>;
  /** The driver's own object for a connection. */
  unwrap(connection: Connection): Promise<object> | object;
  release(connection: Connection): Promise<void> | void;
  ping(connection: Connection): Promise<unknown>;
  begin(connection: Connection, isolation?: 'READ COMMITTED'): Promise<void>;
  commit(connection: Connection): Promise<void>;
  rollBack(connection: Connection): Promise<void>;
}

/** What all users of one pool count together, whatever their realm or storage. */
interface PoolState {
  transactions: ConcurrencyLimit;
  abandonedRequests: number;
  isChecking: boolean;
}

const states = new WeakMap<object, PoolState>();

/** Keeps the module from using up a pool that it shares with the app. */
export class SharedPool<Connection> {
  private readonly state: PoolState;

  constructor(private readonly pool: ConnectionPool<Connection>) {
    this.state = states.get(pool.source) ?? {
      transactions: new ConcurrencyLimit(Math.ceil(pool.size / 2)),
      abandonedRequests: 0,
      isChecking: false,
    };
    states.set(pool.source, this.state);
  }

  /**
   * A transaction runs code of the app, such as a policy, which may need a connection of its own. If our
   * transactions took the whole pool, each would wait for the others for ever. So they may take only half.
   */
  limitTransactions<T>(transaction: () => Promise<T>): Promise<T> {
    return this.state.transactions.run(transaction);
  }

  async connect(deadline: Deadline): Promise<Connection> {
    const { pool, state } = this;
    deadline.assertNotPassed();
    if (state.abandonedRequests >= MAX_ABANDONED_REQUESTS)
      throw setupError('the pool has given out no connection for too long.');
    const request = pool.connect();
    try {
      return await deadline.waitFor(request);
    } catch (error) {
      state.abandonedRequests += 1;
      void request
        .then((connection) => pool.release(connection))
        .catch(() => undefined)
        .finally(() => (state.abandonedRequests -= 1));
      throw error;
    }
  }

  /** Closes a connection for good. The database then rolls its transaction back. */
  async discard(connection: Connection): Promise<void> {
    const { pool } = this;
    pool.driver.close(await pool.unwrap(connection));
    await pool.release(connection);
  }

  /**
   * After a failover, every open connection may be silent, while new ones would work. So this tries all idle ones at
   * once. Otherwise each would cost one more request its timeout.
   */
  async discardSilentConnections(timeoutMs: number): Promise<void> {
    const { pool, state } = this;
    if (state.isChecking) return;
    state.isChecking = true;
    const check = async (deadline: Deadline) => {
      const connection = await this.connect(deadline);
      await deadline.waitFor(pool.ping(connection)).then(
        () => pool.release(connection),
        () => this.discard(connection),
      );
    };
    const length = pool.driver.countIdle(pool.source) ?? Math.min(pool.size, DEFAULT_POOL_SIZE);
    await Promise.allSettled(Array.from({ length }, () => Deadline.run(timeoutMs, check)));
    state.isChecking = false;
  }
}
