import { perMinute } from '../../core/options/protection-options.js';
import {
  duration,
  integer,
  listOf,
  record,
  secret,
  withDefault,
  type Reader,
  type ReadersOf,
} from '../../core/options/readers.js';

/** Injection token of the resolved `AutofillSettings`. */
export const AUTOFILL_SETTINGS = Symbol('nestjs-passkey autofill settings');

/**
 * The settings of `AutofillModule`.
 *
 * @example
 * ```ts
 * AutofillModule.forRoot({ keys: [process.env.AUTOFILL_KEY] });
 * ```
 */
export interface AutofillOptions {
  /**
   * The keys that encrypt the users' details and purchases, of 32 characters or more each. The first
   * encrypts, and any of them decrypts. If you lose the keys, you lose the stored data.
   *
   * The type allows `undefined` only so that you can pass an environment variable. If an entry is
   * `undefined`, the app stops at start-up.
   */
  keys: (string | undefined)[];
  /**
   * How many of each user's latest purchases to keep, up to 100.
   * @default 50
   */
  historyLength?: number;
  /**
   * How many requests one IP address may send per minute. There is no limit if `PasskeyModule` has
   * `rateLimit: false`.
   * @default 60
   */
  perMinute?: number;
  /**
   * How many milliseconds a user's data stays in your `@nestjs/cache-manager` cache, if the app has one. With
   * `false` the module never uses the cache.
   * @default 60_000
   */
  cacheTtlMs?: number | false;
}

const cacheTtl: Reader<number | undefined> = (value, name) =>
  value === false ? undefined : duration(value, name);

export const readAutofillSettings = record({
  keys: listOf(secret, { min: 1 }),
  // The limit is 100 so that a profile fits in a MySQL `TEXT` column, even if every field has its full
  // length.
  historyLength: withDefault(integer(1, 100, 'purchases'), 50),
  perMinute: withDefault(perMinute, 60),
  cacheTtlMs: withDefault(cacheTtl, 60_000),
} satisfies ReadersOf<AutofillOptions>);

export type AutofillSettings = ReturnType<typeof readAutofillSettings>;
