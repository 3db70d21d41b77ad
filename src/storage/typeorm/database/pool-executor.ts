import type { DataSource, QueryRunner } from 'typeorm';
import { Deadline } from './deadline.js';
import { isConflict } from './dialect.js';
import type { Executor, StatementKind, Work } from './executor.js';

const CONFLICT_RETRIES = 3;

/** For MySQL and PostgreSQL: each statement takes a connection of its own from the app's pool. */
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
          // The loser of a conflict was rolled back whole, so it can simply run again.
          if (!isConflict(error) || retries === CONFLICT_RETRIES) throw error;
        } finally {
          await runner.release();
        }
      }
    });
  }

  close(): void {
    // The pool is the app's to close.
  }
}

/** A write that waits for a lock goes ahead once it has it, however late. Only a rollback can undo that. */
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
    // If the rollback fails too, the connection is lost, and the first error says why.
    await runner.rollbackTransaction().catch(() => undefined);
    throw error;
  }
}
