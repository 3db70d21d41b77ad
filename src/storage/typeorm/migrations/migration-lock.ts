import { hash } from 'node:crypto';
import type { DataSourceOptions, QueryRunner } from 'typeorm';
import { dialectOf } from '../database/dialect.js';

/** What a second connection needs in order to hold the lock of `tryLock`. */
export function lockOptions(options: DataSourceOptions): object {
  if (dialectOf(options) !== 'sqlite') return {};
  // SQLite locks whole files, so a second file stands for the lock.
  const { database } = options;
  const file = database === ':memory:' ? database : `${String(database)}.lock`;
  return { database: file, enableWAL: false, fileMustExist: false, timeout: 0 };
}

/** Takes the lock on migrations for this connection. It does not wait: servers cut a wait short. */
export function tryLock(runner: QueryRunner, options: DataSourceOptions): Promise<boolean> {
  const dialect = dialectOf(options);
  if (dialect === 'sqlite') return trySqlite(runner);
  return dialect === 'mysql' ? tryMysql(runner) : tryPostgres(runner);
}

/** Frees a lock that is held by a transaction. MySQL's ends with the connection. */
export async function unlock(runner: QueryRunner, options: DataSourceOptions): Promise<void> {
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
  // Lock names are server-wide and at most 64 characters, hence the hash. It must stay MD5, so that every
  // version takes the same lock. It is worked out here, since MySQL 9.6 has no MD5().
  const name = hash('md5', `passkey:${database}`, 'hex');
  return Number(await valueOf(runner, `GET_LOCK('${name}', 0)`)) === 1;
}

/**
 * The lock belongs to a transaction. One that belongs to the session would outlive us behind PgBouncer in
 * transaction mode, which keeps the server's session open for its next client.
 */
async function tryPostgres(runner: QueryRunner): Promise<boolean> {
  // At this level an idle transaction holds no snapshot, which CREATE INDEX CONCURRENTLY would wait for.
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
