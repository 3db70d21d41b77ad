import type { DataSource, QueryRunner } from 'typeorm';
import { Deadline } from './deadline.js';
import { isConflict } from './dialect.js';
import type { Executor, StatementKind, Work } from './executor.js';

const CONFLICT_RETRIES = 3;

/**
 * The executor for MySQL and PostgreSQL. Each statement takes a connection of its own from the app's pool.
 */
export class PoolExecutor implements Executor {
  readonly joinsCallersTransaction = false;

  constructor(
    private readonly dataSource: DataSource,
    private readonly timeoutMs: number,
  ) {}

  run<T>(work: Work<T>, kind: StatementKind): Promise<T> {
    return Deadline.run(this.timeoutMs, async (deadline) => {
      for (let retries = 0; ; retries++) {
        const runner = this.dataSource.createQueryRunner('master');
        try {
          await runner.connect();
          deadline.assertNotPassed();
          if (kind === 'write') return await commitUnlessLate(runner, work, deadline);
          if (kind === 'autocommit write') deadline.beforeFinalWrite();
          return await work(runner);
        } catch (error) {
          // The database has rolled back the statement that lost a conflict, so it is safe to run again.
          if (!isConflict(error) || retries === CONFLICT_RETRIES) throw error;
        } finally {
          await runner.release();
        }
      }
    });
  }

  close(): void {
    // The app owns the pool, and closes it itself.
  }
}

/**
 * A write that waits for a lock goes ahead when it gets the lock, even after the timeout. So it runs in a
 * transaction, which is rolled back if the time is up.
 */
async function commitUnlessLate<T>(
  runner: QueryRunner,
  work: Work<T>,
  deadline: Deadline,
): Promise<T> {
  await runner.startTransaction();
  try {
    const result = await work(runner);
    deadline.beforeFinalWrite();
    await runner.commitTransaction();
    return result;
  } catch (error) {
    // If the rollback fails too, the connection is lost. The first error explains more, so that one is
    // thrown.
    await runner.rollbackTransaction().catch(() => undefined);
    throw error;
  }
}
