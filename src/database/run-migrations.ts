import { setTimeout } from 'node:timers/promises';
import { DataSource } from 'typeorm';
import { lockOptions, tryLock } from './dialect.js';

const RETRY_MS = 200;

/**
 * Runs the DataSource's pending migrations under a lock, so that instances can start together.
 * TypeORM's own `migrationsRun` takes none. It gives the DataSource back, initialised.
 */
export async function runMigrations(dataSource: DataSource): Promise<DataSource> {
  const { options, isInitialized: wasOpen } = dataSource;
  const nothingElse = {
    entities: [],
    subscribers: [],
    migrations: [],
    synchronize: false,
    migrationsRun: false,
    dropSchema: false,
    cache: false,
  };
  // A connection of its own, so that the lock ends with it, or with the process.
  const holder = await new DataSource({
    ...options,
    ...nothingElse,
    ...lockOptions(options),
  }).initialize();
  const runner = holder.createQueryRunner('master');
  try {
    while (!(await tryLock(runner, options))) await setTimeout(RETRY_MS);
    if (!wasOpen) await dataSource.initialize();
    await dataSource.runMigrations();
    return dataSource;
  } catch (error) {
    if (!wasOpen && dataSource.isInitialized) await dataSource.destroy();
    throw error;
  } finally {
    await runner.release();
    await holder.destroy();
  }
}
