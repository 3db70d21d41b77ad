import { setTimeout } from 'node:timers/promises';
import { isConflict } from '../database-errors.js';
import type { StatementKind } from '../table.js';
import { ConcurrencyLimit } from './concurrency-limit.js';
import { Deadline } from './deadline.js';
import type { Executor } from './executor.js';

/** In a Galera cluster, all but one of the writes to a row lose their conflict, so a write may lose many times. */
const CONFLICT_RETRIES = 15;
const LONGEST_PAUSE_MS = 200;

/** The app's pool of MySQL or PostgreSQL connections. */
export interface ConnectionPool<Connection> {
  /** The app's own object. Several realms may share it. */
  source: object;
  size: number;
  connect(): Promise<Connection>;
  release(connection: Connection): Promise<void> | void;
  begin(connection: Connection, isolation?: 'READ COMMITTED'): Promise<void>;
  commit(connection: Connection): Promise<void>;
  rollBack(connection: Connection): Promise<void>;
  /**
   * Makes every later statement of the app on this connection fail. After the ROLLBACK, the database would
   * commit such a statement.
   */
  cutOff(connection: Connection, reason: Error): void;
}

type Work<Connection, T> = (connection: Connection) => Promise<T>;

/**
 * A transaction runs code of the app, such as a policy, which may need a connection of its own. If our
 * transactions took the whole pool, each would wait for the others for ever. So they may take only half.
 */
const transactionLimits = new WeakMap<object, ConcurrencyLimit>();

/** The executor for MySQL and PostgreSQL. Each statement takes a connection of its own from the app's pool. */
export class PoolExecutor<Connection> implements Executor<Connection> {
  readonly joinsCallersTransaction = false;
  private readonly transactionLimit: ConcurrencyLimit;

  constructor(
    private readonly pool: ConnectionPool<Connection>,
    private readonly timeoutMs: number,
  ) {
    this.transactionLimit =
      transactionLimits.get(pool.source) ?? new ConcurrencyLimit(Math.ceil(pool.size / 2));
    transactionLimits.set(pool.source, this.transactionLimit);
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

  transaction<T>(work: Work<Connection, T>): Promise<T> {
    return Deadline.run(this.timeoutMs, (deadline) =>
      this.transactionLimit.run(() =>
        this.withConnection(deadline, (connection) =>
          this.commitUnlessLate(
            connection,
            () => this.runUntilDeadline(connection, work, deadline),
            deadline,
            'READ COMMITTED',
          ),
        ),
      ),
    );
  }

  private async withConnection<T>(deadline: Deadline, work: Work<Connection, T>): Promise<T> {
    for (let retries = 0; ; retries++) {
      const connection = await this.pool.connect();
      try {
        deadline.assertNotPassed();
        return await work(connection);
      } catch (error) {
        // The database has rolled back the work that lost a conflict, so it is safe to run again.
        if (!isConflict(error) || retries === CONFLICT_RETRIES) throw error;
      } finally {
        await this.pool.release(connection);
      }
      // The pause is random, so that those who have lost together do not meet again.
      await setTimeout(Math.random() * Math.min(2 ** retries, LONGEST_PAUSE_MS));
    }
  }

  /**
   * The app's code in a transaction may hang, and must not keep the connection and its locks. That code cannot
   * be stopped, so its later statements are refused.
   */
  private async runUntilDeadline<T>(
    connection: Connection,
    work: Work<Connection, T>,
    deadline: Deadline,
  ): Promise<T> {
    try {
      return await deadline.waitFor(work(connection));
    } catch (error) {
      if (deadline.hasPassed) this.pool.cutOff(connection, error as Error);
      throw error;
    }
  }

  /**
   * A write that waits for a lock goes ahead when it gets the lock, even after the timeout. So it runs in a
   * transaction, which is rolled back if the time is up.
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
      // If the rollback fails too, the connection is lost. The first error explains more, so that one is
      // thrown.
      await this.pool.rollBack(connection).catch(() => undefined);
      throw error;
    }
  }
}
