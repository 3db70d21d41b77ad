import type { EntitySubscriberInterface, QueryRunner } from 'typeorm';

export type CommitAction = () => unknown;

interface TransactionEvent {
  queryRunner: QueryRunner;
}

/** A TypeORM subscriber that holds actions back until the app's transaction has committed. */
export class CommitWatcher implements EntitySubscriberInterface {
  /** For each connection, one list for each level of nested transactions, the innermost last. */
  private readonly waiting = new WeakMap<QueryRunner, CommitAction[][]>();

  add(runner: QueryRunner, ...actions: CommitAction[]): void {
    const levels = this.waiting.get(runner) ?? [];
    levels.push([...(levels.pop() ?? []), ...actions]);
    this.waiting.set(runner, levels);
  }

  afterTransactionStart({ queryRunner }: TransactionEvent): void {
    this.waiting.get(queryRunner)?.push([]);
  }

  async afterTransactionCommit({ queryRunner }: TransactionEvent): Promise<void> {
    const actions = this.endLevel(queryRunner);
    // A nested transaction is a savepoint, and the transaction around it may still be rolled back.
    if (queryRunner.isTransactionActive) this.add(queryRunner, ...actions);
    else await Promise.all(actions.map((action) => action()));
  }

  afterTransactionRollback({ queryRunner }: TransactionEvent): void {
    this.endLevel(queryRunner);
  }

  private endLevel(runner: QueryRunner): CommitAction[] {
    const actions = this.waiting.get(runner)?.pop() ?? [];
    if (!runner.isTransactionActive) this.waiting.delete(runner);
    return actions;
  }
}
