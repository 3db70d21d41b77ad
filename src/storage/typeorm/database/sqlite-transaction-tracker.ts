import { AsyncLocalStorage } from 'node:async_hooks';
import type { DataSource, EntitySubscriberInterface, QueryRunner } from 'typeorm';

/** Stands for one transaction, inside the transaction that the same code opened before, if any. */
interface Marker {
  outer?: Marker;
}

/** Tells whether the calling code has a transaction open on SQLite's one shared connection. */
export class SqliteTransactionTracker implements EntitySubscriberInterface {
  private readonly open = new Set<Marker>();
  /** The last transaction that the calling code opened. */
  private readonly lastOpened = new AsyncLocalStorage<Marker>();

  constructor(private readonly dataSource: DataSource) {
    // Node 20 follows promises only from the first use on, so that must come before any transaction.
    this.lastOpened.enterWith({});
    this.subscribe();
    // A transaction with a callback belongs to that callback alone. Without a scope of its own, its marker
    // would also stay with a caller that goes on without awaiting it.
    const { manager } = dataSource;
    const transaction = manager.transaction.bind(manager);
    manager.transaction = (...parameters: unknown[]) => {
      this.subscribe();
      return this.lastOpened.run(
        { outer: this.callersMarker },
        () => Reflect.apply(transaction, undefined, parameters) as Promise<never>,
      );
    };
  }

  get isCallerAnOwner(): boolean {
    return !!this.callersMarker;
  }

  beforeTransactionStart(): void {
    const marker = { outer: this.callersMarker };
    this.open.add(marker);
    this.lastOpened.enterWith(marker);
  }

  /** A second request's transaction is only a savepoint in the first one's, which may stay open after it. */
  afterTransactionCommit({ queryRunner }: { queryRunner: QueryRunner }): void {
    if (!queryRunner.isTransactionActive) this.open.clear();
    else if (this.callersMarker) this.open.delete(this.callersMarker);
  }

  afterTransactionRollback(event: { queryRunner: QueryRunner }): void {
    this.afterTransactionCommit(event);
  }

  close(): void {
    this.lastOpened.disable();
  }

  /** TypeORM forgets its subscribers when it is initialized again. */
  subscribe(): void {
    const { subscribers } = this.dataSource;
    if (!subscribers.includes(this)) subscribers.push(this);
  }

  /** The innermost of the calling code's transactions that is still open. */
  private get callersMarker(): Marker | undefined {
    let marker = this.lastOpened.getStore();
    while (marker && !this.open.has(marker)) marker = marker.outer;
    return marker;
  }
}
