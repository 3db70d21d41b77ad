import { setupError } from '../options/readers.js';
import { isDuplicate, isUnrepresentable } from './dialect.js';

/** Gives no rows where the database refused a value that none of its rows could hold. */
export function noMatchIfUnrepresentable(error: unknown): never[] {
  if (isUnrepresentable(error)) return [];
  throw error;
}

export function missingEntities(exportName: string): Error {
  return setupError(
    `the DataSource lacks the package's entities; add ...${exportName} to its entities, or set autoLoadEntities: true.`,
  );
}

export function falseIfDuplicate(error: unknown): false {
  if (isDuplicate(error)) return false;
  throw error;
}

export function notMigrated(error: unknown): Error {
  return setupError(
    `${(error as Error).message}. Add ...passkeyMigrations, and those of each optional module, to the DataSource's migrations and run them.`,
  );
}
