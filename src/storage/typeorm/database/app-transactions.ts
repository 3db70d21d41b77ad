import type { EntitySubscriberInterface, QueryRunner } from 'typeorm';
import { OpenTransaction } from '../../tables/executor.js';

interface TransactionEvent {
  queryRunner: QueryRunner;
}

/** A nested transaction, which the database knows as a savepoint, has an object of its own. */
export type AppTransaction = OpenTransaction<QueryRunner>;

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
    const innermost = nested.pop() ?? new OpenTransaction(runner);
    this.open.set(runner, [...nested, innermost]);
    return innermost;
  }

  afterTransactionStart({ queryRunner }: TransactionEvent): void {
    this.open.get(queryRunner)?.push(new OpenTransaction(queryRunner));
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
