import { isUint8Array } from 'node:util/types';
import { decodeBase64 } from '../crypto/base64.js';
import { setupError } from '../errors/setup-error.js';
import { isRecord } from '../request/json-values.js';

/** Checks one setting and gives its resolved value, or throws with the setting's name and the fix. */
export type Reader<T> = (value: unknown, name: string) => T;

export function invalid(name: string, fix: string): never {
  throw setupError(`${name} ${fix}.`);
}

export function withoutUnset<T extends object>(values: T): T {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as T;
}

export const flag: Reader<boolean> = (value, name) =>
  typeof value === 'boolean' ? value : invalid(name, 'must be true or false');

export const text: Reader<string> = (value, name) =>
  typeof value === 'string' && value.trim()
    ? value.trim()
    : invalid(name, 'must be non-empty text');

export function integer(min: number, max: number, unit: string): Reader<number> {
  return (value, name) =>
    typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max
      ? value
      : invalid(name, `must be a whole number of ${unit}, from ${min} to ${max}`);
}

/** Browsers keep a cookie for 400 days at most, and nothing here should outlive one. */
export const duration = integer(1, 400 * 86_400_000, 'milliseconds');

export function bytes(max: number): Reader<Buffer> {
  return (value, name) => {
    const read = isUint8Array(value) ? Buffer.from(value) : decodeBase64(value);
    return read?.length && read.length <= max
      ? read
      : invalid(name, `must be 1 to ${max} bytes, as a Uint8Array or in base64`);
  };
}

export function oneOf<const T extends string | number>(choices: readonly T[]): Reader<T> {
  return (value, name) =>
    choices.find((choice) => choice === value) ??
    invalid(name, `must be one of ${choices.join(', ')}`);
}

/** Only that it is a function can be checked; `T` is what the option's declared type promises. */
export function callable<T>(what = 'a function'): Reader<T> {
  return (value, name) =>
    typeof value === 'function' ? (value as T) : invalid(name, `must be ${what}`);
}

export function listOf<T>(item: Reader<T>, { min = 0 } = {}): Reader<readonly T[]> {
  return (value, name) =>
    Array.isArray(value) && value.length >= min
      ? Object.freeze(value.map((entry, index) => item(entry, `${name}[${index}]`)))
      : invalid(name, min > 0 ? 'must be a list with at least one entry' : 'must be a list');
}

export function optional<T>(reader: Reader<T>): Reader<T | undefined> {
  return (value, name) => (value === undefined ? undefined : reader(value, name));
}

export function withDefault<T>(reader: Reader<T>, fallback: unknown): Reader<T> {
  return (value, name) => reader(value === undefined ? fallback : value, name);
}

type Resolved<Shape> = {
  readonly [Key in keyof Shape]: Shape[Key] extends Reader<infer T> ? T : never;
};

/** An object with these keys and no others: a misspelt safeguard must not pass unnoticed. */
export function record<Shape extends Record<string, Reader<unknown>>>(
  shape: Shape,
): Reader<Resolved<Shape>> {
  return (value, name) => {
    if (!isRecord(value)) invalid(name || 'the options', 'must be an object');
    const path = (key: string) => (name ? `${name}.${key}` : key);
    const unknown = Object.keys(value).find((key) => !Object.hasOwn(shape, key));
    if (unknown !== undefined) {
      invalid(path(unknown), `is not an option; use one of ${Object.keys(shape).join(', ')}`);
    }
    const entries = Object.entries(shape).map(([key, read]) => [key, read(value[key], path(key))]);
    return Object.freeze(Object.fromEntries(entries) as Resolved<Shape>);
  };
}

/** Reads an AAGUID in any letter case, with or without dashes, and writes it as a UUID. */
export const aaguid: Reader<string> = (value, name) => {
  const hex = text(value, name).toLowerCase().replaceAll('-', '');
  return /^[\da-f]{32}$/.test(hex)
    ? hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
    : invalid(name, 'must be an AAGUID: a UUID of 32 hex digits');
};
