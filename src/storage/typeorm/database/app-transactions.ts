import type { EntitySubscriberInterface, QueryRunner } from 'typeorm';
import { setupError } from '../../../errors/setup-error.js';

export type CommitAction = () => unknown;

interface TransactionEvent {
  queryRunner: QueryRunner;
}

export function transactionEnded(): Error {
  return setupError('the transaction of using(manager) has ended. Await each call before it ends.');
}

/**
 * One transaction of the app. A nested transaction, which the database knows as a savepoint, has an object of
 * its own.
 */
export class AppTransaction {
  readonly afterCommit: CommitAction[] = [];
  hasEnded = false;
  private readonly running = new Set<Promise<unknown>>();

  constructor(readonly runner: QueryRunner) {}

  async run<T>(work: (runner: QueryRunner) => Promise<T>): Promise<T> {
    // Once the transaction has ended, its connection would run the statement outside any transaction, and
    // commit it.
    if (this.hasEnded) throw transactionEnded();
    const statement = work(this.runner);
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

/**
 * A TypeORM subscriber that watches the transactions in which the app has called `using(manager)`. It runs
 * their `afterCommit` actions when they commit.
 */
export class AppTransactions implements EntitySubscriberInterface {
  /** The open transactions of each connection. The innermost one is last. */
  private readonly open = new WeakMap<QueryRunner, AppTransaction[]>();

  /** Returns the innermost transaction of a query runner. The runner must be in a transaction. */
  current(runner: QueryRunner): AppTransaction {
    const nested = this.open.get(runner) ?? [];
    const innermost = nested.pop() ?? new AppTransaction(runner);
    this.open.set(runner, [...nested, innermost]);
    return innermost;
  }

  afterTransactionStart({ queryRunner }: TransactionEvent): void {
    this.open.get(queryRunner)?.push(new AppTransaction(queryRunner));
  }

  beforeTransactionCommit({ queryRunner }: TransactionEvent): Promise<void> | undefined {
    return this.open.get(queryRunner)?.at(-1)?.end();
  }

  beforeTransactionRollback(event: TransactionEvent): Promise<void> | undefined {
    return this.beforeTransactionCommit(event);
  }

  async afterTransactionCommit({ queryRunner }: TransactionEvent): Promise<void> {
    const actions = this.forgetInnermost(queryRunner)?.afterCommit ?? [];
    if (!queryRunner.isTransactionActive) await Promise.all(actions.map((action) => action()));
    // Only a nested transaction has committed. The outer one may still be rolled back, so the actions wait
    // for it.
    else if (actions.length > 0) this.current(queryRunner).afterCommit.push(...actions);
  }

  afterTransactionRollback({ queryRunner }: TransactionEvent): void {
    this.forgetInnermost(queryRunner);
  }

  private forgetInnermost(runner: QueryRunner): AppTransaction | undefined {
    const innermost = this.open.get(runner)?.pop();
    if (!runner.isTransactionActive) this.open.delete(runner);
    return innermost;
  }
}
