import { isRecord } from '../../core/request/json-values.js';
import type { InsertRefusal } from '../store.js';

function failedWith(...codes: (string | number)[]): (error: unknown) => boolean {
  return (error) => {
    // TypeORM wraps the driver's error.
    const cause = isRecord(error) && (error.driverError ?? error);
    return isRecord(cause) && codes.some((known) => known === cause.code || known === cause.errno);
  };
}

// Each of these lists has MySQL's error numbers first, then PostgreSQL's SQLSTATE codes, then SQLite's codes.
const isDuplicate = failedWith(
  1062,
  '23505',
  'SQLITE_CONSTRAINT_UNIQUE',
  'SQLITE_CONSTRAINT_PRIMARYKEY',
);
const isForeignKeyViolation = failedWith(1452, '23503', 'SQLITE_CONSTRAINT_FOREIGNKEY');
/**
 * Whether the statement lost a conflict with another: a deadlock or, on PostgreSQL, a serialization failure.
 * Galera reports a conflict with another node as a deadlock.
 */
export const isConflict = failedWith(1213, '40P01', '40001');

/** Whether the server has stopped the statement on request, so that it has changed nothing. */
export const isCancelled = failedWith(1317, '57014');

export const isSyntaxError = failedWith(1064);

/** An error handler for an INSERT. It tells why the database refused the row, and throws any other error. */
export function insertRefusalOf(error: unknown): InsertRefusal {
  if (isDuplicate(error)) return 'duplicate';
  if (isForeignKeyViolation(error)) return 'owner gone';
  throw error;
}

/** SQLite has no error code for a missing table, so there the message decides. */
export function isMissingTable(error: unknown): boolean {
  return failedWith(1146, '42P01')(error) || String(error).includes('no such table');
}

/** Whether a value in the query does not fit the column's type or character set. */
export const isValueThatDoesNotFit = failedWith(
  1267,
  1270,
  1271,
  3854,
  3988,
  '22P02',
  '22003',
  '22021',
  '22P05',
);

/** Whether a value in an INSERT is too long for its column or, on MySQL, not in its character set. */
const isValueThatCannotBeStored = failedWith(1366, 1406, '22001');

export function refusalOfNewUser(error: unknown): 'duplicate' | 'value does not fit' | undefined {
  if (isDuplicate(error)) return 'duplicate';
  return isValueThatDoesNotFit(error) || isValueThatCannotBeStored(error)
    ? 'value does not fit'
    : undefined;
}
