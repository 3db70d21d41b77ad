import { AsyncLocalStorage } from 'node:async_hooks';
import type { DataSource, EntitySubscriberInterface, QueryRunner } from 'typeorm';

/**
 * Stands for one transaction. `outer` is the transaction that the same code had already opened, if there is
 * one.
 */
interface Marker {
  outer?: Marker;
}

/**
 * Tells whether the calling code is the one that has a transaction open on SQLite's shared connection. When
 * code starts a transaction, this class puts a marker in that code's AsyncLocalStorage.
 */
export class SqliteTransactionTracker implements EntitySubscriberInterface {
  private readonly open = new Set<Marker>();
  /** The last transaction that the calling code opened. */
  private readonly lastOpened = new AsyncLocalStorage<Marker>();

  constructor(private readonly dataSource: DataSource) {
    // Node 20 tracks promises only after an AsyncLocalStorage is first used. That must happen before any
    // transaction.
    this.lastOpened.enterWith({});
    this.subscribe();
    // Wrap `transaction()`, so that only its callback counts as being inside the transaction. Without this, a
    // caller that does not await `transaction()` would count too.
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

  get isCallerInTransaction(): boolean {
    return !!this.callersMarker;
  }

  beforeTransactionStart(): void {
    const marker = { outer: this.callersMarker };
    this.open.add(marker);
    this.lastOpened.enterWith(marker);
  }

  /**
   * If a second request begins a transaction, SQLite nests it in the first request's. When the nested one
   * ends, the outer one is still open, so only the caller's own marker is removed.
   */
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
