import { setupError } from '../../../errors/setup-error.js';

export type CommitAction = () => unknown;

export function transactionEnded(): Error {
  return setupError('the transaction of using(manager) has ended. Await each call before it ends.');
}

/** A transaction in which the module runs statements, with the actions that wait for its commit. */
export class OpenTransaction<Connection> {
  readonly afterCommit: CommitAction[] = [];
  hasEnded = false;
  private readonly running = new Set<Promise<unknown>>();

  constructor(readonly connection: Connection) {}

  async run<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    // Once the transaction has ended, its connection would run the statement outside any transaction, and
    // commit it.
    if (this.hasEnded) throw transactionEnded();
    const statement = work(this.connection);
    this.running.add(statement);
    return statement.finally(() => this.running.delete(statement));
  }

  /**
   * Refuses new statements and waits for those that are running, so that none comes after the COMMIT or
   * ROLLBACK.
   */
  async end(): Promise<void> {
    this.hasEnded = true;
    await Promise.allSettled(this.running);
  }
}
