import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout } from 'node:timers/promises';
import { Deadline, type Executor } from '../../tables/executor.js';
import type { SqlConnection, Statement, StatementResult } from './driver.js';

/** The parts of a `better-sqlite3` database that the module uses. */
export interface SqliteDatabase {
  inTransaction: boolean;
  exec(sql: string): unknown;
  prepare(sql: string): PreparedStatement;
}

interface PreparedStatement {
  reader: boolean;
  safeIntegers(isOn: boolean): PreparedStatement;
  all(parameters: readonly unknown[]): Record<string, string | number | bigint>[];
  run(parameters: readonly unknown[]): { changes: number };
}

const POLL_MS = 2;

const OUTERMOST = { begin: 'BEGIN IMMEDIATE', commit: 'COMMIT', rollBack: 'ROLLBACK' };
const NESTED = {
  begin: 'SAVEPOINT passkey',
  commit: 'RELEASE passkey',
  rollBack: 'ROLLBACK TO passkey; RELEASE passkey',
};

/** The transaction of ours that the calling code runs in. It is shared, because realms share a database. */
const callersTransaction = new AsyncLocalStorage<{ database: SqliteDatabase; isOpen: boolean }>();

/**
 * The executor for SQLite, which has one connection. A statement that runs while a transaction is open becomes
 * part of it: it sees uncommitted rows, and a rollback undoes it. So the module's statements wait until no
 * transaction is open. A call from inside a transaction of ours does not wait, because it would wait for itself.
 */
export class SqliteExecutor implements Executor<SqlConnection> {
  constructor(
    private readonly database: SqliteDatabase,
    private readonly timeoutMs: number,
  ) {}

  get joinsCallersTransaction(): boolean {
    const transaction = callersTransaction.getStore();
    return transaction?.database === this.database && transaction.isOpen;
  }

  run<T>(work: (connection: SqlConnection) => Promise<T>): Promise<T> {
    return Deadline.run(this.timeoutMs, (deadline) =>
      work({
        native: this.database,
        query: (statement) => this.inTurn(deadline, () => this.execute(statement)),
      }),
    );
  }

  transaction<T>(work: (connection: SqlConnection) => Promise<T>): Promise<T> {
    const { database } = this;
    const connection: SqlConnection = {
      native: database,
      query: (statement) =>
        new Promise((resolve) => {
          resolve(this.execute(statement));
        }),
    };
    return Deadline.run(this.timeoutMs, async (deadline) => {
      const commands = await this.inTurn(deadline, () => {
        const chosen = database.inTransaction ? NESTED : OUTERMOST;
        database.exec(chosen.begin);
        return chosen;
      });
      const transaction = { database, isOpen: true };
      try {
        const result = await deadline.waitFor(
          callersTransaction.run(transaction, work, connection),
        );
        deadline.beforeFinalWrite();
        database.exec(commands.commit);
        return result;
      } catch (error) {
        // After some errors, such as a full disk, SQLite has already rolled back.
        if (database.inTransaction) database.exec(commands.rollBack);
        throw error;
      } finally {
        transaction.isOpen = false;
      }
    });
  }

  /** Nothing is awaited between the last check and `action`, so no transaction can begin between them. */
  private async inTurn<T>(deadline: Deadline, action: () => T): Promise<T> {
    while (this.database.inTransaction && !this.joinsCallersTransaction) {
      await setTimeout(POLL_MS);
      deadline.assertNotPassed();
    }
    return action();
  }

  private execute({ sql, parameters }: Statement): StatementResult {
    const statement = this.database.prepare(sql);
    if (!statement.reader) return { rows: [], affected: statement.run(parameters).changes };
    const rows = statement
      .safeIntegers(true)
      .all(parameters)
      .map((row) =>
        Object.fromEntries(Object.entries(row).map(([name, value]) => [name, String(value)])),
      );
    return { rows, affected: rows.length };
  }
}
