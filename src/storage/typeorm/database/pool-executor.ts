import type { DataSource, DataSourceOptions, QueryRunner } from 'typeorm';
import { isConflict } from '../../tables/database-errors.js';
import { ConcurrencyLimit } from '../../tables/running/concurrency-limit.js';
import { Deadline } from '../../tables/running/deadline.js';
import type { StatementKind } from '../../tables/table.js';
import type { Executor, TransactionWork, Work } from './executor.js';

const CONFLICT_RETRIES = 3;

/**
 * The executor for MySQL and PostgreSQL. Each statement takes a connection of its own from the app's pool.
 */
export class PoolExecutor implements Executor {
  readonly joinsCallersTransaction = false;
  private readonly transactionLimit: ConcurrencyLimit;

  constructor(
    private readonly dataSource: DataSource,
    private readonly timeoutMs: number,
  ) {
    // A transaction runs code of the app, such as a policy, which may need a connection of its own. If our
    // transactions took the whole pool, each would wait for the others for ever.
    this.transactionLimit = new ConcurrencyLimit(Math.ceil(poolSizeOf(dataSource.options) / 2));
  }

  run<T>(work: Work<T>, kind: StatementKind): Promise<T> {
    return Deadline.run(this.timeoutMs, (deadline) =>
      this.withConnection(deadline, (runner) => {
        if (kind === 'write') return commitUnlessLate(runner, work, deadline);
        if (kind === 'autocommit write') deadline.beforeFinalWrite();
        return work(runner);
      }),
    );
  }

  transaction<T>(work: TransactionWork<T>): Promise<T> {
    return Deadline.run(this.timeoutMs, (deadline) =>
      this.transactionLimit.run(() =>
        this.withConnection(deadline, (runner) =>
          commitUnlessLate(
            runner,
            () => runUntilDeadline(runner, work, deadline),
            deadline,
            'READ COMMITTED',
          ),
        ),
      ),
    );
  }

  close(): void {
    // The app owns the pool, and closes it itself.
  }

  private async withConnection<T>(deadline: Deadline, work: Work<T>): Promise<T> {
    for (let retries = 0; ; retries++) {
      const runner = this.dataSource.createQueryRunner('master');
      try {
        await runner.connect();
        deadline.assertNotPassed();
        return await work(runner);
      } catch (error) {
        // The database has rolled back the work that lost a conflict, so it is safe to run again.
        if (!isConflict(error) || retries === CONFLICT_RETRIES) throw error;
      } finally {
        await runner.release();
      }
    }
  }
}

/** TypeORM has `poolSize`, and passes `extra` on to the driver. Both drivers open ten connections by default. */
function poolSizeOf({ poolSize, extra }: DataSourceOptions): number {
  const { connectionLimit, max } = (extra ?? {}) as { connectionLimit?: number; max?: number };
  return connectionLimit || max || poolSize || 10;
}

/**
 * The app's code in a transaction may hang, and must not keep the connection and its locks. That code cannot
 * be stopped, so its later statements are refused. After the ROLLBACK, the database would commit them.
 */
async function runUntilDeadline<T>(
  runner: QueryRunner,
  work: TransactionWork<T>,
  deadline: Deadline,
): Promise<T> {
  const query = runner.query.bind(runner);
  runner.query = async (...parameters: Parameters<QueryRunner['query']>) => {
    if (!parameters[0].startsWith('ROLLBACK')) deadline.assertNotPassed();
    return (await query(...parameters)) as never;
  };
  return deadline.waitFor(work(runner.manager));
}

/**
 * A write that waits for a lock goes ahead when it gets the lock, even after the timeout. So it runs in a
 * transaction, which is rolled back if the time is up.
 */
async function commitUnlessLate<T>(
  runner: QueryRunner,
  work: Work<T>,
  deadline: Deadline,
  isolation?: 'READ COMMITTED',
): Promise<T> {
  await runner.startTransaction(isolation);
  try {
    const result = await work(runner);
    deadline.beforeFinalWrite();
    await runner.commitTransaction();
    return result;
  } catch (error) {
    // If the rollback fails too, the connection is lost. The first error explains more, so that one is
    // thrown.
    await rollBack(runner).catch(() => undefined);
    throw error;
  }
}

/** Code that has timed out may have left nested transactions open, and TypeORM rolls back one at a time. */
async function rollBack(runner: QueryRunner): Promise<void> {
  while (runner.isTransactionActive) await runner.rollbackTransaction();
}
