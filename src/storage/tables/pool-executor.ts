import { setTimeout } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { setupError } from '../../core/errors/setup-error.js';
import type { DriverInternals } from './internals/database-drivers.js';
import { ConcurrencyLimit } from '../../core/waiting/concurrency-limit.js';
import { withTimeout } from '../../core/waiting/timeout.js';
import { Turns } from '../../core/waiting/turns.js';
import { isCancelled, isConflict } from './database-errors.js';
import { Deadline, type Executor } from './executor.js';
import type { StatementKind } from './table.js';

/** In a Galera cluster, all but one of the writes to a row lose their conflict, so a write may lose many times. */
const CONFLICT_RETRIES = 15;
const LONGEST_PAUSE_MS = 200;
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

type Work<Connection, T> = (connection: Connection) => Promise<T>;

/** The executor for MySQL and PostgreSQL. Each statement takes a connection of its own from the app's pool. */
export class PoolExecutor<Connection> implements Executor<Connection> {
  readonly joinsCallersTransaction = false;
  private readonly shared: SharedPool<Connection>;
  private readonly turnsOfUsers: Turns;

  constructor(
    private readonly pool: ConnectionPool<Connection>,
    private readonly timeoutMs: number,
  ) {
    this.shared = new SharedPool(pool);
    this.turnsOfUsers = new Turns(timeoutMs, 'an earlier transaction of the same user');
  }

  run<T>(work: Work<Connection, T>, kind: StatementKind): Promise<T> {
    return Deadline.run(this.timeoutMs, (deadline) =>
      this.withConnection(deadline, (connection) => {
        if (kind === 'write') return this.commitUnlessLate(connection, work, deadline);
        if (kind === 'autocommit write') deadline.beforeFinalWrite();
        return work(connection);
      }),
    );
  }

  transaction<T>(work: Work<Connection, T>, userId?: string): Promise<T> {
    return Deadline.run(this.timeoutMs, (deadline) => {
      const run = () =>
        this.shared.limitTransactions(() =>
          this.withConnection(deadline, (connection) =>
            this.commitUnlessLate(connection, work, deadline, 'READ COMMITTED'),
          ),
        );
      // They would wait for each other's lock anyway, but there each would hold a connection.
      return userId === undefined ? run() : this.turnsOfUsers.run(userId, run);
    });
  }

  private async withConnection<T>(deadline: Deadline, work: Work<Connection, T>): Promise<T> {
    for (let retries = 0; ; retries++) {
      const connection = await this.shared.connect(deadline);
      // An error that `work` throws at once must not lose the connection.
      const running = (async () => work(connection))();
      try {
        const result = await deadline.waitFor(running);
        await this.pool.release(connection);
        return result;
      } catch (error) {
        if (deadline.hasPassed) return this.giveUp(connection, running, deadline);
        await this.pool.release(connection);
        // The database has rolled back the work that lost a conflict, so it is safe to run again.
        if (!isConflict(error) || retries === CONFLICT_RETRIES) throw error;
      }
      // The pause is random, so that those who have lost together do not meet again.
      await setTimeout(Math.random() * Math.min(2 ** retries, LONGEST_PAUSE_MS));
    }
  }

  /**
   * Frees the connection of work that has timed out, in the pool and on the server. Its caller has been told by now.
   * The connection is never used again: the cancellation could hit its next statement, and the app's code in a
   * transaction may still be running.
   */
  private async giveUp<T>(connection: Connection, running: Promise<T>, deadline: Deadline) {
    const { pool, shared, timeoutMs } = this;
    void shared.discardSilentConnections(timeoutMs / 2);
    const cancelAndWait = async (signal: AbortSignal) => {
      await pool.driver.cancel(await pool.unwrap(connection), signal);
      // Only a write that was sent can still take effect, so only its answer is worth waiting for.
      if (deadline.isWriteSent) return running;
      throw deadline.error();
    };
    try {
      return await withTimeout(timeoutMs / 2, 'the cancellation', cancelAndWait);
    } catch (error) {
      if (deadline.isWriteSent && !isCancelled(error))
        new Logger('Passkey').warn(
          'It is not known whether a write that timed out has taken effect.',
        );
      throw error;
    } finally {
      await shared.discard(connection);
    }
  }

  /**
   * A cancellation may not reach the server, and a write that waits for a lock then goes ahead when it gets the lock.
   * So it runs in a transaction, which is not committed if the time is up.
   */
  private async commitUnlessLate<T>(
    connection: Connection,
    work: Work<Connection, T>,
    deadline: Deadline,
    isolation?: 'READ COMMITTED',
  ): Promise<T> {
    await this.pool.begin(connection, isolation);
    try {
      const result = await work(connection);
      deadline.beforeFinalWrite();
      await this.pool.commit(connection);
      return result;
    } catch (error) {
      // After a timeout, the app's code may still send statements, which a ROLLBACK would let the database commit.
      // If the rollback fails, the transaction may still be open, so nobody else must get this connection.
      if (!deadline.hasPassed)
        await this.pool.rollBack(connection).catch(() => this.shared.discard(connection));
      throw error;
    }
  }
}

/** What all users of one pool count together, whatever their realm or storage. */
interface PoolState {
  transactions: ConcurrencyLimit;
  abandonedRequests: number;
  isChecking: boolean;
}

const states = new WeakMap<object, PoolState>();

/** Keeps the module from using up a pool that it shares with the app. */
class SharedPool<Connection> {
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
