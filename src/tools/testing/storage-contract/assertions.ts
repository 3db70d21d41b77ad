import assert from 'node:assert/strict';
import { inspect, types } from 'node:util';
import type { PasskeyStorage } from '../../../storage/passkey-storage.js';

/** Asserts that both have the same fields, values and types, and hold only plain objects, arrays and dates. */
export function assertSame(actual: unknown, expected: unknown): void {
  assert.deepEqual(plainCopy(actual), plainCopy(expected));
}

/**
 * Jest runs a test with its own `Object`, `Array` and `Date`, which a native driver does not use. Node's
 * comparison would take that for a difference, so it gets copies.
 */
function plainCopy(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (types.isDate(value)) return new Date(value);
  if (Array.isArray(value)) return Array.from(value, plainCopy);
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null)
    assert.fail(`Expected a plain object, but got ${inspect(value)}.`);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plainCopy(item)]));
}

/** Returns an optional store. A test of a store that is missing fails, and never passes without checking. */
export function storeOf<Name extends 'autofillProfiles' | 'appAttestKeys'>(
  storage: PasskeyStorage,
  name: Name,
): NonNullable<PasskeyStorage[Name]> {
  const store = storage[name];
  if (!store)
    assert.fail(`The storage has no ${name} store. If that is meant, pass without: ['${name}'].`);
  return store;
}
