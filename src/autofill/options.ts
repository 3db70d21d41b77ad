import { perMinute, secret } from '../options/feature-options.js';
import { duration, integer, listOf, record, withDefault, type Reader } from '../options/readers.js';

/** Injection token of the resolved `AutofillSettings`. */
export const AUTOFILL_SETTINGS = Symbol('nestjs-passkey autofill settings');

export interface AutofillOptions {
  /** 32 characters or more each. The first encrypts; any decrypts. Losing them loses the profiles. */
  keys: (string | undefined)[];
  /**
   * How many of a user's latest purchases are kept, up to 100.
   * @default 50
   */
  historyLength?: number;
  /**
   * Requests a minute from one address.
   * @default 60
   */
  perMinute?: number;
  /**
   * How long a profile stays in the app's `@nestjs/cache-manager`. `false` never uses it.
   * @default 60_000
   */
  cacheTtlMs?: number | false;
}

const cacheTtl: Reader<number | undefined> = (value, name) =>
  value === false ? undefined : duration(value, name);

export const readAutofillSettings = record({
  keys: listOf(secret, { min: 1 }),
  // With the longest details too, 100 fit in MySQL's TEXT.
  historyLength: withDefault(integer(1, 100, 'purchases'), 50),
  perMinute: withDefault(perMinute, 60),
  cacheTtlMs: withDefault(cacheTtl, 60_000),
});

export type AutofillSettings = ReturnType<typeof readAutofillSettings>;
