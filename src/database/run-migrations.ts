import { DataSource } from 'typeorm';
import { migrationLock } from './dialect.js';

/**
 * Runs the DataSource's pending migrations under a lock, so that instances can start together.
 * TypeORM's own `migrationsRun` takes none. It gives the DataSource back, initialised.
 */
export async function runMigrations(dataSource: DataSource): Promise<DataSource> {
  const { sql, options } = migrationLock(dataSource.options);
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
    ...dataSource.options,
    ...nothingElse,
    ...options,
  }).initialize();
  const runner = holder.createQueryRunner('master');
  try {
    await runner.query(sql);
    if (!dataSource.isInitialized) await dataSource.initialize();
    await dataSource.runMigrations();
    return dataSource;
  } finally {
    await runner.release();
    await holder.destroy();
  }
}
