import { isUint8Array } from 'node:util/types';
import { decodeBase64 } from '../crypto/base64.js';
import { setupError } from '../errors/setup-error.js';
import { isRecord } from '../request/json-values.js';

/**
 * A reader is a function that checks the value of one option, and returns it in the form that the module
 * uses. If the value is wrong, it throws an error that names the option and says how to fix it.
 *
 * Small readers combine into larger ones. For example, `record({ name: text, tags: optional(listOf(text)) })`
 * is a reader of an object with two fields.
 */
export type Reader<T> = (value: unknown, name: string) => T;

/** Throws the error for a wrong option. `fix` continues the sentence that starts with the option's name. */
export function invalid(name: string, fix: string): never {
  throw setupError(`${name} ${fix}.`);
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

/**
 * Reads a time in milliseconds. The limit is 400 days, because browsers keep a cookie no longer than that,
 * and no token or challenge should last longer than a cookie can.
 */
export const duration = integer(1, 400 * 86_400_000, 'milliseconds');

/** Reads at most `max` bytes, given as a `Uint8Array` or as base64 text. */
export function bytes(max: number): Reader<Buffer> {
  return (value, name) => {
    const decoded = isUint8Array(value) ? Buffer.from(value) : decodeBase64(value);
    return decoded?.length && decoded.length <= max
      ? decoded
      : invalid(name, `must be 1 to ${max} bytes, as a Uint8Array or in base64`);
  };
}

export function oneOf<const T extends string | number>(choices: readonly T[]): Reader<T> {
  return (value, name) =>
    choices.find((choice) => choice === value) ??
    invalid(name, `must be one of ${choices.join(', ')}`);
}

/**
 * Reads a function or a class. At run time the reader can check only that the value is a function, so it
 * takes the type `T` on trust. `what` describes the expected value in the error message.
 */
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

/**
 * Uses `fallback` if the option is not set. The fallback also goes through `reader`, as if the app gave it.
 */
export function withDefault<T>(reader: Reader<T>, fallback: unknown): Reader<T> {
  return (value, name) => reader(value === undefined ? fallback : value, name);
}

/**
 * A reader for each field of `Options`. Write `satisfies ReadersOf<…>`, so that an option without its reader
 * does not compile.
 */
export type ReadersOf<Options> = Record<keyof Options, Reader<unknown>>;

/** What an object of readers makes of the options. */
export type Resolved<Shape> = {
  readonly [Key in keyof Shape]: Shape[Key] extends Reader<infer T> ? T : never;
};

/**
 * Reads an object, with one reader for each of its keys. Any other key is an error, because a misspelt option
 * could otherwise leave a security check off without anyone noticing.
 */
export function record<Shape extends Record<string, Reader<unknown>>>(
  shape: Shape,
): Reader<Resolved<Shape>> {
  return (value, name) => {
    if (!isRecord(value)) invalid(name || 'the options', 'must be an object');
    const path = (key: string) => (name ? `${name}.${key}` : key);
    const unknownKey = Object.keys(value).find((key) => !Object.hasOwn(shape, key));
    if (unknownKey !== undefined) {
      invalid(path(unknownKey), `is not an option; use one of ${Object.keys(shape).join(', ')}`);
    }
    const entries = Object.entries(shape).map(([key, read]) => [key, read(value[key], path(key))]);
    return Object.freeze(Object.fromEntries(entries) as Resolved<Shape>);
  };
}

/**
 * Reads an AAGUID, which is the id of an authenticator's model. It may be in any letter case, with or without
 * dashes. The result is a lower-case UUID.
 */
export const aaguid: Reader<string> = (value, name) => {
  const hex = text(value, name).toLowerCase().replaceAll('-', '');
  return /^[\da-f]{32}$/.test(hex)
    ? hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
    : invalid(name, 'must be an AAGUID: a UUID of 32 hex digits');
};

export const MIN_SECRET_LENGTH = 32;

export const secret: Reader<string> = (value, name) =>
  typeof value === 'string' && value.trim().length >= MIN_SECRET_LENGTH
    ? value.trim()
    : invalid(
        name,
        `must be ${MIN_SECRET_LENGTH} characters or more; make one with "openssl rand -base64 32"`,
      );

/**
 * Reads the option of a feature that can be switched off. `true` turns the feature on with its defaults, and
 * an object turns it on with those settings. `false` turns it off, and returns `undefined`.
 */
export function switchable<T>(reader: Reader<T>): Reader<T | undefined> {
  return (value, name) => {
    if (value === false) return undefined;
    if (value !== true && !isRecord(value)) invalid(name, 'must be true, false or an object');
    return reader(value === true ? {} : value, name);
  };
}
