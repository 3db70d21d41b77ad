import { hash } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { DataSource, type DataSourceOptions, type QueryRunner } from 'typeorm';
import { setupError } from '../../../core/errors/setup-error.js';
import { duration } from '../../../core/options/readers.js';
import { dialectOf } from '../database/dialect.js';

const RETRY_MS = 200;
const LOG_EVERY_MS = 15_000;

/**
 * Runs the DataSource's pending migrations under a lock, so that several instances of your app can start
 * together. TypeORM's own `migrationsRun` takes no lock. It returns the DataSource, initialized.
 *
 * `lockTimeoutMs` is how long to wait for another instance that is migrating. The default is 10 minutes.
 *
 * @example
 * ```ts
 * TypeOrmModule.forRootAsync({
 *   useFactory: () => options,
 *   dataSourceFactory: () => runMigrations(new DataSource(options)),
 * });
 * ```
 */
export async function runMigrations(
  dataSource: DataSource,
  { lockTimeoutMs = 600_000 }: { lockTimeoutMs?: number } = {},
): Promise<DataSource> {
  duration(lockTimeoutMs, 'lockTimeoutMs');
  const { options, isInitialized: wasOpen } = dataSource;
  const connectionOnly = {
    entities: [],
    subscribers: [],
    migrations: [],
    synchronize: false,
    migrationsRun: false,
    dropSchema: false,
    cache: false,
  };
  // The lock gets a connection of its own. The database releases it when that closes, even if the process is
  // killed.
  const lockHolder = await new DataSource({
    ...options,
    ...connectionOnly,
    ...lockOptions(options),
  }).initialize();
  const runner = lockHolder.createQueryRunner('master');
  try {
    await waitForLock(runner, options, lockTimeoutMs);
    if (!wasOpen) await dataSource.initialize();
    await dataSource.runMigrations();
    return dataSource;
  } catch (error) {
    if (!wasOpen && dataSource.isInitialized) await dataSource.destroy();
    throw error;
  } finally {
    // If this fails, the connection is already lost, and that has released the lock.
    await unlock(runner, options).catch(() => undefined);
    await runner.release();
    await lockHolder.destroy();
  }
}

async function waitForLock(
  runner: QueryRunner,
  options: DataSourceOptions,
  timeoutMs: number,
): Promise<void> {
  const startedAt = performance.now();
  let nextLogAtMs = 0;
  while (!(await tryLock(runner, options))) {
    const waitedMs = performance.now() - startedAt;
    if (waitedMs >= timeoutMs) {
      throw setupError(
        `could not get the lock on migrations within ${timeoutMs} ms. Another instance is still migrating, or hangs; stop it, or raise lockTimeoutMs.`,
      );
    }
    if (waitedMs >= nextLogAtMs) {
      new Logger('Passkey').warn(
        `Waiting for another instance to finish its migrations (${Math.round(waitedMs / 1000)} s so far).`,
      );
      nextLogAtMs += LOG_EVERY_MS;
    }
    await setTimeout(RETRY_MS);
  }
}

/** Extra DataSource options for the connection that holds the lock. */
function lockOptions(options: DataSourceOptions): object {
  if (dialectOf(options) !== 'sqlite') return {};
  // SQLite can only lock a whole file. Locking the database would block the migrations, so a second file is
  // locked.
  const { database } = options;
  const file = database === ':memory:' ? database : `${String(database)}.lock`;
  return { database: file, enableWAL: false, fileMustExist: false, timeout: 0 };
}

/**
 * Tries once to take the lock on migrations. It does not wait in the database, whose timeouts would end the
 * wait.
 */
function tryLock(runner: QueryRunner, options: DataSourceOptions): Promise<boolean> {
  const dialect = dialectOf(options);
  if (dialect === 'sqlite') return trySqlite(runner);
  return dialect === 'mysql' ? tryMysql(runner) : tryPostgres(runner);
}

/** Releases the lock on PostgreSQL. On MySQL and SQLite, closing the connection releases it. */
async function unlock(runner: QueryRunner, options: DataSourceOptions): Promise<void> {
  if (dialectOf(options) === 'postgres') await runner.query('ROLLBACK');
}

async function trySqlite(runner: QueryRunner): Promise<boolean> {
  try {
    await runner.query('BEGIN EXCLUSIVE');
    return true;
  } catch (error) {
    if (String(error).includes('database is locked')) return false;
    throw error;
  }
}

async function tryMysql(runner: QueryRunner): Promise<boolean> {
  const database = String(await valueOf(runner, 'DATABASE()'));
  // A lock's name holds for the whole server and has at most 64 characters, so the database's name is hashed.
  // The hash must stay MD5, so that every version of this package takes the same lock. Node computes it,
  // because MySQL 9.6 has no MD5().
  const name = hash('md5', `passkey:${database}`, 'hex');
  return Number(await valueOf(runner, `GET_LOCK('${name}', 0)`)) === 1;
}

/**
 * This takes a lock that ends with its transaction. A lock that ends with the session would not be released
 * behind PgBouncer in transaction mode, which keeps the session open for its next client.
 */
async function tryPostgres(runner: QueryRunner): Promise<boolean> {
  // At this isolation level an idle transaction holds no snapshot. A migration with CREATE INDEX CONCURRENTLY
  // would wait for such a snapshot for ever.
  await runner.query('BEGIN ISOLATION LEVEL READ COMMITTED');
  await runner.query('SET LOCAL idle_in_transaction_session_timeout = 0');
  const isTaken = await valueOf(
    runner,
    "pg_try_advisory_xact_lock(hashtext('passkey migrations'))",
  );
  if (!isTaken) await runner.query('ROLLBACK');
  return isTaken === true;
}

async function valueOf(runner: QueryRunner, expression: string): Promise<unknown> {
  const [row] = (await runner.query(`SELECT ${expression} AS result`)) as { result: unknown }[];
  return row?.result;
}
