import type { EntitySubscriberInterface, QueryRunner } from 'typeorm';
import { setupError } from '../../../errors/setup-error.js';

export type CommitAction = () => unknown;

interface TransactionEvent {
  queryRunner: QueryRunner;
}

export function transactionEnded(): Error {
  return setupError('the transaction of using(manager) has ended. Await each call before it ends.');
}

/** One transaction of the app. A nested one, which is a savepoint, has an object of its own. */
export class AppTransaction {
  readonly afterCommit: CommitAction[] = [];
  hasEnded = false;
  private readonly running = new Set<Promise<unknown>>();

  constructor(readonly runner: QueryRunner) {}

  async run<T>(work: (runner: QueryRunner) => Promise<T>): Promise<T> {
    // After a rollback the same connection would run the statement on its own, and commit it.
    if (this.hasEnded) throw transactionEnded();
    const statement = work(this.runner);
    this.running.add(statement);
    return statement.finally(() => this.running.delete(statement));
  }

  /** Refuses new statements, and waits for those under way, so that none follows the COMMIT or ROLLBACK. */
  async end(): Promise<void> {
    this.hasEnded = true;
    await Promise.allSettled(this.running);
  }
}

/** A TypeORM subscriber that follows the transactions in which the app has called `using(manager)`. */
export class AppTransactions implements EntitySubscriberInterface {
  /** For each connection, its nested transactions, the innermost last. */
  private readonly open = new WeakMap<QueryRunner, AppTransaction[]>();

  /** The innermost transaction of a runner that is in one. */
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
    // That was a savepoint, and the transaction around it may still be rolled back.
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
