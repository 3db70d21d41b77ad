import { setupError } from '../../../errors/setup-error.js';

export function missingEntities(exportName: string): Error {
  return setupError(
    `the DataSource lacks the package's entities; add ...${exportName} to its entities, or set autoLoadEntities: true.`,
  );
}

export function notMigrated(error: unknown): Error {
  return setupError(
    `${(error as Error).message}. Add ...passkeyMigrations, and those of each optional module, to the DataSource's migrations and run them.`,
  );
}
