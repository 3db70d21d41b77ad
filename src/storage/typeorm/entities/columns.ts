import type { ColumnOptions } from 'typeorm';

// Columns whose values round-trip on every driver, whatever its character set or time zone.
// None is nullable: on MariaDB, TypeORM's mysql driver reports every such column as changed.

type Nullable<T> = T | null | undefined;

function column<Value, Stored>(
  options: ColumnOptions,
  to: (value: Value) => Stored,
  from: (stored: Stored) => Value,
): ColumnOptions {
  const skipNull =
    <In, Out>(convert: (input: In) => Out) =>
    (input: Nullable<In>) =>
      input === null || input === undefined ? input : convert(input);
  return { ...options, transformer: { to: skipNull(to), from: skipNull(from) } };
}

function toAscii(value: string, unsafe: RegExp): string {
  return value.replace(unsafe, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Any text, with all but printable ASCII as `\uXXXX`: latin1 holds no emoji, PostgreSQL no NUL. */
export function textColumn(name: string, options: ColumnOptions = { type: 'text' }): ColumnOptions {
  return column<string | number, string>(
    { name, ...options },
    // A user provider's id may be a number.
    (value) => toAscii(String(value), /[^ -~]|\\/g),
    (stored) =>
      stored.replace(/\\u([0-9a-f]{4})/g, (_, hex: string) =>
        String.fromCharCode(parseInt(hex, 16)),
      ),
  );
}

export function jsonColumn(name: string): ColumnOptions {
  return column<unknown, string>(
    { name, type: 'text' },
    (value) => toAscii(JSON.stringify(value), /[^ -~]/g),
    (stored) => JSON.parse(stored) as unknown,
  );
}

/** A `number`, though drivers give big integers as strings. */
export function bigintColumn(name: string): ColumnOptions {
  return column<number, string | number>({ name, type: 'bigint' }, (value) => value, Number);
}

/** A `Date`, stored as milliseconds since 1970, or null, stored as 0. */
export function timeColumn(name: string): ColumnOptions {
  const to = (value: Nullable<Date>) => (value === null ? 0 : value?.getTime());
  const from = (stored: Nullable<string | number>) =>
    Number(stored) ? new Date(Number(stored)) : null;
  return { name, type: 'bigint', transformer: { to, from } };
}
