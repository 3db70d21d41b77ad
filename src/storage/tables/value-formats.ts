// These formats give back exactly what was stored, on every driver, and under any character set or time zone.

/** How a field's value is written to its column, and read from it. */
export interface ValueFormat {
  to(value: never): unknown;
  from(stored: never): unknown;
}

function escapeAsAscii(value: string, unsafe: RegExp): string {
  return value.replace(unsafe, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/**
 * Holds any text. Characters outside printable ASCII are stored as `\uXXXX`, because a latin1 column cannot
 * hold an emoji, and PostgreSQL cannot hold a NUL character.
 */
export const ANY_TEXT = {
  // A user provider's id may be a number.
  to: (value: string | number) => escapeAsAscii(String(value), /[^ -~]|\\/g),
  from: (stored: string) =>
    stored.replace(/\\u([0-9a-f]{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
};

export const JSON_TEXT = {
  to: (value: unknown) => escapeAsAscii(JSON.stringify(value), /[^ -~]/g),
  from: (stored: string) => JSON.parse(stored) as unknown,
};

/** Loads as a `number`. The drivers would give a big integer as a string. */
export const WHOLE_NUMBER = {
  to: (value: number) => value,
  from: (stored: string | number | bigint) => Number(stored),
};

/** Holds a `Date` as milliseconds since 1970, or null as 0. */
export const TIME = {
  to: (value: Date | null | undefined) => (value === null ? 0 : value?.getTime()),
  from: (stored: string | number | bigint | null | undefined) =>
    Number(stored) ? new Date(Number(stored)) : null,
};
