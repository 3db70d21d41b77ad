import { setImmediate, setTimeout } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { DataSource, QueryRunner } from 'typeorm';
import { Deadline, type Executor } from '../../tables/executor.js';
import type { StatementKind } from '../../tables/table.js';
import { SqliteTransactionTracker } from './sqlite-transaction-tracker.js';

const POLL_MS = 2;

/**
 * The executor for SQLite, where TypeORM has one connection for the whole app. A statement that runs while a
 * transaction is open becomes part of it: it sees uncommitted rows, and a rollback undoes it. So the module's
 * statements wait until no transaction is open. A call from the code that opened the transaction does not
 * wait, because it would wait for itself.
 */
export class SqliteExecutor implements Executor<QueryRunner> {
  private readonly tracker: SqliteTransactionTracker;
  private hasWarned = false;

  constructor(
    private readonly dataSource: DataSource,
    private readonly timeoutMs: number,
  ) {
    this.tracker = new SqliteTransactionTracker(dataSource);
  }

  get joinsCallersTransaction(): boolean {
    return this.tracker.isCallerInTransaction;
  }

  run<T>(work: (runner: QueryRunner) => Promise<T>, kind: StatementKind): Promise<T> {
    this.tracker.subscribe();
    if (kind === 'autocommit write' && this.joinsCallersTransaction) this.warnOnce();
    return Deadline.run(this.timeoutMs, (deadline) => {
      const shared = this.dataSource.createQueryRunner();
      // The wait must be inside `query`. Before TypeORM calls that, it may await the app's subscribers, and
      // another request could begin a transaction in the meantime.
      const query = async (...parameters: Parameters<QueryRunner['query']>): Promise<unknown> => {
        await this.waitForTurn(shared, deadline);
        return shared.query(...parameters);
      };
      return work(Object.assign(Object.create(shared) as QueryRunner, { query }));
    });
  }

  transaction<T>(work: (runner: QueryRunner) => Promise<T>): Promise<T> {
    return Deadline.run(this.timeoutMs, async (deadline) => {
      const shared = this.dataSource.createQueryRunner();
      // TypeORM would nest this transaction in that of another request. It sets this flag as soon as a
      // transaction is started, so nothing can come between the last check and the start below.
      while (shared.isTransactionActive && !this.joinsCallersTransaction) {
        deadline.assertNotPassed();
        await setTimeout(POLL_MS);
      }
      return this.dataSource.manager.transaction(async () => {
        const result = await deadline.waitFor(work(shared));
        deadline.beforeFinalWrite();
        return result;
      });
    });
  }

  close(): void {
    this.tracker.close();
  }

  private warnOnce(): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    new Logger('Passkey').warn(
      "A ceremony runs inside a transaction of the app. A rollback makes its challenge usable again, and enables a copied passkey again. If an interceptor opens the transaction, have it skip the module's routes.",
    );
  }

  private async waitForTurn(runner: QueryRunner, deadline: Deadline): Promise<void> {
    const connection = (await runner.connect()) as { inTransaction: boolean };
    // Wait one turn of the event loop, so that a pending BEGIN runs first. One gap remains: if the app has an
    // async `beforeQuery` subscriber, a BEGIN can still run between the check below and our statement.
    await setImmediate();
    while (connection.inTransaction && !this.joinsCallersTransaction) {
      deadline.assertNotPassed();
      await setTimeout(POLL_MS);
    }
    deadline.assertNotPassed();
  }
}
