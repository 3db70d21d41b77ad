import { setTimeout } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { DataSource, type DataSourceOptions, type QueryRunner } from 'typeorm';
import { setupError } from '../../../errors/setup-error.js';
import { duration } from '../../../options/readers.js';
import { lockOptions, tryLock, unlock } from './migration-lock.js';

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
