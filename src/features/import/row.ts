import { isUint8Array } from 'node:util/types';
import { invalid, type Reader } from '../../core/options/readers.js';
import { isBlank, isRecord } from '../../core/request/json-values.js';

/**
 * One row of another library's table, or the object in one of its JSON columns.
 *
 * Drivers and ORMs spell a column in different ways, such as `credentialID`, `credential_id` and
 * `credentialid`. So this class ignores letter case and underscores in names.
 */
export class Row {
  private readonly values: Map<string, unknown>;

  /** `name` is what error messages call the row. */
  constructor(
    row: unknown,
    private readonly name = 'row',
  ) {
    if (!isRecord(row)) invalid(name, 'must be an object with the names of its columns as keys');
    this.values = new Map(Object.entries(row).map(([key, value]) => [plainName(key), value]));
  }

  has(column: string): boolean {
    return this.values.get(plainName(column)) !== undefined;
  }

  /** Reads a column that must have a value. */
  required<T>(column: string, reader: Reader<T>): T {
    return this.nullable(column, reader) ?? invalid(`${this.name}.${column}`, 'is empty');
  }

  /**
   * Reads a column that may be null, but must be there. Use it where leaving the column out of a query would
   * weaken a check.
   */
  nullable<T>(column: string, reader: Reader<T>): T | undefined {
    if (!this.has(column))
      invalid(`${this.name}.${column}`, 'is missing. Select every column of the right table');
    return this.optional(column, reader);
  }

  /** Reads a column that may be null, or left out. */
  optional<T>(column: string, reader: Reader<T>): T | undefined {
    const stored = this.values.get(plainName(column));
    // These libraries have no binary columns, but mysql2 gives bytes for text with a binary character set.
    const value = isUint8Array(stored) ? Buffer.from(stored).toString() : stored;
    return isBlank(value) ? undefined : reader(value, `${this.name}.${column}`);
  }
}

function plainName(column: string): string {
  return column.trim().replaceAll('_', '').toLowerCase();
}
