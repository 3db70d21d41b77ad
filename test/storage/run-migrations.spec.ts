import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { runMigrations } from 'nestjs-passkey';
import { DataSource } from 'typeorm';
import {
  createDatabase,
  describeOn,
  describeOnEachDatabase,
  MYSQL,
  POSTGRES,
} from '../support/databases.js';
import { describeIf } from '../support/needs.js';
import { pgBouncerBefore, startServer } from '../support/servers.js';

let database, warnings;

function useDatabase(engine) {
  beforeEach(async () => {
    database = await createDatabase(engine);
    warnings = [];
    Logger.overrideLogger({ log() {}, error() {}, warn: (message) => warnings.push(message) });
  });
  afterEach(() => database.drop());
}

function sourceWith(up, options?) {
  class Migration {
    name = 'Migration1797811200000';
    up = up;
  }
  return new DataSource({
    ...database.options,
    migrations: [Migration],
    logger: 'debug',
    ...options,
  });
}

const migrate = async (...source) => (await runMigrations(sourceWith(...source))).destroy();

async function expectOneRunOfThree(options?) {
  let runs = 0;
  await Promise.all([1, 2, 3].map(() => migrate(() => (runs++, sleep(300)), options)));
  expect(runs).toBe(1);
}

describeOnEachDatabase('runMigrations', (engine) => {
  useDatabase(engine);

  it('runs a migration once, however many start together', () => expectOneRunOfThree());

  it('closes what it opened, and frees the lock, when one fails', async () => {
    const broken = sourceWith(() => Promise.reject(new Error('Broken.')));
    await expect(runMigrations(broken)).rejects.toThrow('Broken.');
    expect(broken.isInitialized).toBe(false);
    await migrate(async () => undefined);
  });

  it('says that it waits for the lock, and gives up after lockTimeoutMs', async () => {
    const waiting = sourceWith(() => Promise.reject(new Error('It ran without the lock.')));
    await migrate(() =>
      expect(runMigrations(waiting, { lockTimeoutMs: 500 })).rejects.toThrow(
        /lock on migrations within 500 ms.*lockTimeoutMs/,
      ),
    );
    expect([warnings, waiting.isInitialized]).toEqual([
      [expect.stringContaining('Waiting for another instance')],
      false,
    ]);
  });
});

describeOn(MYSQL, 'runMigrations', (engine) => {
  useDatabase(engine);

  it('takes the lock of version 0.1.0, without calling MD5() on the server', async () => {
    const sent = [];
    const ignore = () => undefined;
    const logger = { logQuery: (sql) => sent.push(sql), logSchemaBuild: ignore, log: ignore };
    const other = await new DataSource(database.options).initialize();
    // Version 0.1.0 named its lock MD5(CONCAT('passkey:', DATABASE())).
    const name = createHash('md5').update(`passkey:${other.driver.database}`).digest('hex');
    let isFree;
    const look = async () =>
      ([{ isFree }] = await other.query('SELECT IS_FREE_LOCK(?) AS isFree', [name]));
    await migrate(look, { logger }).finally(() => other.destroy());
    expect(Number(isFree)).toBe(0);
    expect(sent.join()).toContain('GET_LOCK');
    expect(sent.join()).not.toMatch(/md5\(/i);
  });
});

describeOn(POSTGRES, 'runMigrations', (engine) => {
  useDatabase(engine);

  it('does not block CREATE INDEX CONCURRENTLY, nor lose its lock to an idle timeout', async () => {
    const extra = {
      options:
        '-c idle_in_transaction_session_timeout=100 -c default_transaction_isolation=serializable',
    };
    let locks;
    const up = async (runner) => {
      await runner.query('CREATE INDEX CONCURRENTLY by_name ON migrations (name)');
      await sleep(300);
      locks = await advisoryLocks(runner);
    };
    await migrate(up, { extra, migrationsTransactionMode: 'none' });
    expect(locks).toHaveLength(1);
  });

  describeIf(
    pgBouncerBefore().program,
    'PgBouncer installed',
    'behind PgBouncer in transaction mode',
    () => {
      it('runs a migration once, and leaves no lock behind', async () => {
        const bouncer = await startServer(pgBouncerBefore(database.url));
        const direct = await new DataSource(database.options).initialize();
        try {
          await migrate(async () => undefined, { url: bouncer.url, migrationsTableName: 'first' });
          expect(await advisoryLocks(direct)).toEqual([]);
          await expectOneRunOfThree({ url: bouncer.url });
        } finally {
          await Promise.all([direct.destroy(), bouncer.remove()]);
        }
      });
    },
  );
});

function advisoryLocks(source) {
  return source.query(`SELECT pid FROM pg_locks JOIN pg_database ON pg_database.oid = database
    WHERE locktype = 'advisory' AND datname = current_database()`);
}
