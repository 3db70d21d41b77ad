import { Logger } from '@nestjs/common';
import { setupError } from '../../core/errors/setup-error.js';
import type { StatementKind } from './table.js';

/** Runs the module's statements on the app's database, each within `databaseTimeoutMs`. */
export interface Executor<Connection> {
  run<T>(work: (connection: Connection) => Promise<T>, kind: StatementKind): Promise<T>;
  /** `databaseTimeoutMs` holds for the whole transaction, which is rolled back if its time is up. */
  transaction<T>(work: (connection: Connection) => Promise<T>, userId?: string): Promise<T>;
  /** Whether a statement from the calling code would become part of a transaction of the app. */
  readonly joinsCallersTransaction: boolean;
  close?(): void;
}

/** Enforces `databaseTimeoutMs` for one statement or transaction. The drivers would wait for ever. */
export class Deadline {
  hasPassed = false;
  isWriteSent = false;
  private onPassed?: (error: Error) => void;

  private constructor(private readonly timeoutMs: number) {}

  /**
   * Rejects when the time is up. `work` keeps running after that, so it must check the deadline before it
   * writes.
   */
  static run<T>(timeoutMs: number, work: (deadline: Deadline) => Promise<T>): Promise<T> {
    const deadline = new Deadline(timeoutMs);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        deadline.hasPassed = true;
        reject(deadline.error());
        deadline.onPassed?.(deadline.error());
      }, timeoutMs);
      work(deadline)
        .then((result) => {
          if (deadline.hasPassed && deadline.isWriteSent) deadline.logLateWrite();
          resolve(result);
        })
        .catch(reject)
        .finally(() => {
          clearTimeout(timer);
        });
    });
  }

  /** Waits for `promise`, but no longer than the deadline. */
  waitFor<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.onPassed = reject;
      promise.then(resolve, reject);
      this.assertNotPassed();
    });
  }

  assertNotPassed(): void {
    if (this.hasPassed) throw this.error();
  }

  /** Call this just before sending something that cannot be undone, such as a COMMIT. */
  beforeFinalWrite(): void {
    this.assertNotPassed();
    this.isWriteSent = true;
  }

  error(): Error {
    const outcome = this.isWriteSent
      ? 'The write was sent and may still take effect, which would be logged.'
      : 'The statement changes nothing, now or later.';
    return setupError(
      `the database did not answer within ${this.timeoutMs} ms. ${outcome} If the call came from inside a transaction of yours, use using(manager), or keep the module's routes out of that transaction.`,
    );
  }

  private logLateWrite(): void {
    new Logger('Passkey').warn(
      `A write was carried out after its caller had been told of a timeout (${this.timeoutMs} ms).`,
    );
  }
}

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
