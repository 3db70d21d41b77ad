import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate, setTimeout } from 'node:timers/promises';
import type { DataSource, QueryRunner } from 'typeorm';
import { Deadline } from './deadline.js';
import type { Executor, Work } from './executor.js';

const POLL_MS = 2;

/**
 * On SQLite, TypeORM has one connection for the whole app. A statement that runs while a transaction is
 * open becomes part of it: it sees what is not committed, and is undone by the rollback. So our statements
 * wait until no transaction is open. The exception is a call from the code that opened the transaction,
 * which would wait for itself.
 */
export class SqliteExecutor implements Executor {
  /** Stands for the transaction that is open now. */
  private openTransaction?: object;
  /** The last transaction that the calling code opened. */
  private readonly callersTransaction = new AsyncLocalStorage<object>();

  constructor(
    private readonly dataSource: DataSource,
    private readonly timeoutMs: number,
  ) {
    // Node 20 follows promises only from the first use on, so that must come before any transaction.
    this.callersTransaction.enterWith({});
    const noteEnd = ({ queryRunner }: { queryRunner: QueryRunner }) => {
      if (!queryRunner.isTransactionActive) this.openTransaction = undefined;
    };
    dataSource.subscribers.push({
      beforeTransactionStart: () => {
        this.callersTransaction.enterWith((this.openTransaction ??= {}));
      },
      afterTransactionCommit: noteEnd,
      afterTransactionRollback: noteEnd,
    });
  }

  get joinsCallersTransaction(): boolean {
    return !!this.openTransaction && this.callersTransaction.getStore() === this.openTransaction;
  }

  run<T>(work: Work<T>): Promise<T> {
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
    this.callersTransaction.disable();
  }

  private async waitForTurn(runner: QueryRunner, deadline: Deadline): Promise<void> {
    const connection = (await runner.connect()) as { inTransaction: boolean };
    // The driver is synchronous. In a new turn of the event loop no other code is half-way to its BEGIN,
    // so none can come between this check and our statement.
    await setImmediate();
    while (connection.inTransaction && !this.joinsCallersTransaction) {
      deadline.assertNotPassed();
      await setTimeout(POLL_MS);
    }
    deadline.assertNotPassed();
  }
}
