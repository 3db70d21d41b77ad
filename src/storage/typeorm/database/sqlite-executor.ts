import { setImmediate, setTimeout } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import type { DataSource, QueryRunner } from 'typeorm';
import { Deadline } from './deadline.js';
import type { Executor, StatementKind, Work } from './executor.js';
import { SqliteTransactionTracker } from './sqlite-transaction-tracker.js';

const POLL_MS = 2;

/**
 * On SQLite, TypeORM has one connection for the whole app. A statement that runs while a transaction is
 * open becomes part of it: it sees what is not committed, and is undone by the rollback. So our statements
 * wait until no transaction is open. The exception is a call from the code that opened the transaction,
 * which would wait for itself.
 */
export class SqliteExecutor implements Executor {
  private readonly owners: SqliteTransactionTracker;
  private hasWarned = false;

  constructor(
    private readonly dataSource: DataSource,
    private readonly timeoutMs: number,
  ) {
    this.owners = new SqliteTransactionTracker(dataSource);
  }

  get joinsCallersTransaction(): boolean {
    return this.owners.isCallerAnOwner;
  }

  run<T>(work: Work<T>, kind: StatementKind): Promise<T> {
    this.owners.subscribe();
    if (kind === 'autocommit write' && this.joinsCallersTransaction) this.warnOnce();
    return Deadline.run(this.timeoutMs, (deadline) => {
      const shared = this.dataSource.createQueryRunner();
      // The wait is in `query` itself, since TypeORM may await the app's subscribers on its way there.
      const query = async (...parameters: Parameters<QueryRunner['query']>): Promise<unknown> => {
        await this.waitForTurn(shared, deadline);
        return shared.query(...parameters);
      };
      return work(Object.assign(Object.create(shared) as QueryRunner, { query }));
    });
  }

  close(): void {
    this.owners.close();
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
    // The driver is synchronous. In a new turn of the event loop no other code is half-way to its BEGIN,
    // so only a `beforeQuery` subscriber that waits for I/O could let one come before our statement.
    await setImmediate();
    while (connection.inTransaction && !this.joinsCallersTransaction) {
      deadline.assertNotPassed();
      await setTimeout(POLL_MS);
    }
    deadline.assertNotPassed();
  }
}
