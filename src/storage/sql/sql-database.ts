import {
  DummyDriver,
  Kysely,
  MysqlAdapter,
  MysqlIntrospector,
  MysqlQueryCompiler,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import { missingTableError, setupError } from '../../core/errors/setup-error.js';
import { invalid } from '../../core/options/readers.js';
import { isMissingTable } from '../tables/database-errors.js';
import { OpenTransaction, type CommitAction } from '../tables/executor.js';
import type { StatementKind } from '../tables/table.js';
import type {
  Dialect,
  Driver,
  SqlConnection,
  Statement,
  StatementResult,
} from './drivers/driver.js';

/** The tables' names depend on the realm and the prefix, so their types cannot be listed. */
type QueryBuilder = Kysely<Record<string, Record<string, unknown>>>;

const PARTS = {
  postgres: [PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler],
  mysql: [MysqlAdapter, MysqlIntrospector, MysqlQueryCompiler],
  sqlite: [SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler],
} as const;

type Transaction = OpenTransaction<SqlConnection>;

/** The transactions that are open, by the driver's object that the app's code was given for each. */
const openTransactions = new WeakMap<object, { transaction: Transaction; pool: object }>();

/** Runs statements on the app's pool, or inside one transaction on it. */
export class SqlDatabase {
  private constructor(
    private readonly pool: object,
    private readonly driver: Driver,
    readonly builder: QueryBuilder,
    readonly schema: string | undefined,
    private readonly transaction?: Transaction,
  ) {}

  static on(pool: object, driver: Driver, schema: string | undefined): SqlDatabase {
    if (schema && driver.dialect !== 'postgres') invalid('schema', 'is only for PostgreSQL');
    const builder = queryBuilderFor(driver.dialect);
    return new SqlDatabase(pool, driver, schema ? builder.withSchema(schema) : builder, schema);
  }

  get dialect(): Dialect {
    return this.driver.dialect;
  }

  get joinsCallersTransaction(): boolean {
    return !!this.transaction || this.driver.executor.joinsCallersTransaction;
  }

  isInTransactionOn(dialect: Dialect): boolean {
    return !!this.transaction && this.dialect === dialect;
  }

  /** Inside a transaction, a statement has no timeout of its own, and is not tried again. */
  async run(statement: Statement, kind: StatementKind = 'read'): Promise<StatementResult> {
    const work = (connection: SqlConnection) => connection.query(statement);
    try {
      return await (this.transaction?.run(work) ?? this.driver.executor.run(work, kind));
    } catch (error) {
      throw isMissingTable(error) ? notMigrated(error) : error;
    }
  }

  /** The same database, working inside the transaction for which `startTransaction` gave this connection. */
  using(manager: object): SqlDatabase {
    const open = openTransactions.get(manager);
    // On SQLite every transaction has the same manager, so it may by now stand for another request's.
    const isAnothers = this.dialect === 'sqlite' && !this.driver.executor.joinsCallersTransaction;
    if (open?.pool !== this.pool || isAnothers)
      throw setupError(
        'using() needs the manager of a transaction that PasskeyStorage.transaction() has open on the same pool.',
      );
    return new SqlDatabase(this.pool, this.driver, this.builder, this.schema, open.transaction);
  }

  /** Runs `work` in a new transaction, and then the actions that have waited for its commit. */
  async startTransaction<T>(work: (manager: object) => Promise<T>, userId?: string): Promise<T> {
    let actions: CommitAction[] = [];
    let forget = () => {};
    try {
      const result = await this.driver.executor.transaction(async (connection) => {
        const transaction = new OpenTransaction(connection);
        actions = transaction.afterCommit;
        forget = this.remember(transaction);
        try {
          return await work(connection.native);
        } finally {
          forget();
          await transaction.end();
        }
      }, userId);
      await Promise.all(actions.map((action) => action()));
      return result;
    } finally {
      // After a timeout, `work` is still running.
      forget();
    }
  }

  async afterCommit(action: CommitAction): Promise<void> {
    if (this.transaction) this.transaction.afterCommit.push(action);
    else await action();
  }

  /** Lets `using` find the transaction. Returns the function that ends this, and refuses later statements. */
  private remember(transaction: Transaction): () => void {
    const { native } = transaction.connection;
    // On SQLite, a nested transaction has the same connection as the one around it.
    const outer = openTransactions.get(native);
    openTransactions.set(native, { transaction, pool: this.pool });
    return () => {
      transaction.hasEnded = true;
      if (openTransactions.get(native)?.transaction !== transaction) return;
      if (outer && !outer.transaction.hasEnded) openTransactions.set(native, outer);
      else openTransactions.delete(native);
    };
  }
}

function notMigrated(error: unknown): Error {
  return missingTableError(
    `${(error as Error).message}. Call migratePasskeyTables with this realm, and with each optional feature that the app uses.`,
  );
}

/**
 * Makes a Kysely instance that writes statements, but does not send them. Kysely's own drivers hide the
 * connection, which a transaction must pass to the app's code, and must close after a timeout.
 */
function queryBuilderFor(dialect: Dialect): QueryBuilder {
  const [Adapter, Introspector, Compiler] = PARTS[dialect];
  return new Kysely({
    dialect: {
      createDriver: () => new DummyDriver(),
      createAdapter: () => new Adapter(),
      createIntrospector: (database) => new Introspector(database),
      createQueryCompiler: () => new Compiler(),
    },
  });
}
