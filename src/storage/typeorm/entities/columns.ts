import type { ColumnOptions } from 'typeorm';

// These columns give back exactly what was stored, on every driver, and under any character set or time zone.
// None of them is nullable. On MariaDB, TypeORM's mysql driver reports every nullable column as changed, and
// so would put it into each migration that the app generates.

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

function escapeAsAscii(value: string, unsafe: RegExp): string {
  return value.replace(unsafe, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/**
 * Holds any text. Characters outside printable ASCII are stored as `\uXXXX`, because a latin1 column cannot
 * hold an emoji, and PostgreSQL cannot hold a NUL character.
 */
export function textColumn(name: string, options: ColumnOptions = { type: 'text' }): ColumnOptions {
  return column<string | number, string>(
    { name, ...options },
    // A user provider's id may be a number.
    (value) => escapeAsAscii(String(value), /[^ -~]|\\/g),
    (stored) =>
      stored.replace(/\\u([0-9a-f]{4})/g, (_, hex: string) =>
        String.fromCharCode(parseInt(hex, 16)),
      ),
  );
}

export function jsonColumn(name: string): ColumnOptions {
  return column<unknown, string>(
    { name, type: 'text' },
    (value) => escapeAsAscii(JSON.stringify(value), /[^ -~]/g),
    (stored) => JSON.parse(stored) as unknown,
  );
}

/** Loads as a `number`. The drivers would give a big integer as a string. */
export function bigintColumn(name: string): ColumnOptions {
  return column<number, string | number>({ name, type: 'bigint' }, (value) => value, Number);
}

/** Holds a `Date` as milliseconds since 1970, or null as 0. */
export function timeColumn(name: string): ColumnOptions {
  const to = (value: Nullable<Date>) => (value === null ? 0 : value?.getTime());
  const from = (stored: Nullable<string | number>) =>
    Number(stored) ? new Date(Number(stored)) : null;
  return { name, type: 'bigint', transformer: { to, from } };
}
