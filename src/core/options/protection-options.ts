import type { PasskeyRequest } from '../request/http-exchange.js';
import { isRecord } from '../request/json-values.js';
import {
  callable,
  duration,
  flag,
  integer,
  invalid,
  listOf,
  oneOf,
  optional,
  record,
  secret,
  text,
  withDefault,
  type Reader,
  type ReadersOf,
} from './readers.js';
import { domain } from './relying-party-options.js';

/** The settings of cookie mode, in which the browser keeps tokens and proofs in HttpOnly cookies. */
export interface CookieOptions {
  /**
   * The name of the token's cookie. The other cookies add `_proof` and `_device` to it. On an https site,
   * the module adds the prefix `__Host-`, or `__Secure-` if you set `domain`.
   * @default 'passkey'
   */
  name?: string;
  /**
   * The cookies' `SameSite` attribute.
   * @default 'lax'
   */
  sameSite?: 'lax' | 'strict' | 'none';
  /**
   * The cookies' `Domain` attribute. Set it to share the cookies with subdomains.
   * @default this host only
   */
  domain?: string;
  /**
   * How long a login or a trusted device with `remember: true` lasts, in milliseconds.
   * @default 2_592_000_000 (30 days)
   */
  rememberMs?: number;
}

/** Limits on the requests from one IP address. A request over a limit gets a 429. */
export interface RateLimitOptions {
  /**
   * How many requests one IP address may send per minute to `/verify/options`, `/verify`, `/login` and
   * `/recover/code` together. `/register` has the same limit, with a count of its own.
   * @default 300
   */
  perMinute?: number;
  /**
   * How many requests one IP address may send per minute to `/signup` and `/recover` together.
   * @default 10
   */
  mailsPerMinute?: number;
  /**
   * How many times per minute one IP address may fail with the same passkey. `true` means 5.
   * @default false
   */
  failedAttempts?: boolean | number;
  /**
   * Returns a key by which `/verify/options`, `/verify` and `/login` are counted as well as by IP address.
   * It is text, a number or a list of those, and the function may be async. Letter case and the spaces around
   * a key do not matter. If the key or a part of it is missing or blank, only the address is counted.
   *
   * A stranger who sends a user's key can use up that user's limit. To prevent that, make `address` a part of
   * the key. It is the client's IP address, or for IPv6 its /64 network.
   * @default no key
   * @example
   * ```ts
   * key: ({ body }, address) => [(body as { email?: unknown } | undefined)?.email, address],
   * ```
   */
  key?(request: PasskeyRequest, address: string): unknown;
  /**
   * How many requests with the same `key` may be sent per minute.
   * @default 10
   */
  perMinutePerKey?: number;
  /**
   * An `ioredis` or `redis` client, so that several instances share their counts. Your app connects and
   * closes it.
   * @default each instance counts in its own memory
   */
  redis?: object;
}

/**
 * Encrypts the stored public keys, so that someone who can write to your database cannot add a passkey of
 * their own to a user's account.
 */
export interface EncryptionOptions {
  /**
   * Encryption keys of 32 characters or more each. The first encrypts, and any of them decrypts. If you lose
   * a key, you lose the passkeys that it encrypted.
   */
  keys: string[];
  /**
   * Also accepts public keys that are not encrypted, including any that an attacker has added. Set it only
   * while you turn encryption on, until `PasskeyService.reencrypt` has encrypted the existing keys.
   * @default false
   */
  allowPlaintext?: boolean;
}

const cookieName: Reader<string> = (value, name) =>
  /^[a-z\d][\w.-]*$/i.exec(text(value, name))?.[0] ??
  invalid(name, 'must be letters, digits, dots, dashes and underscores, without a prefix');

export const cookie = record({
  name: withDefault(cookieName, 'passkey'),
  sameSite: withDefault(oneOf(['lax', 'strict', 'none']), 'lax'),
  domain: optional(domain),
  rememberMs: withDefault(duration, 30 * 86_400_000),
} satisfies ReadersOf<CookieOptions>);

export const perMinute = integer(1, 1_000_000_000, 'requests a minute');

const failedAttempts: Reader<number | undefined> = (value, name) =>
  value === false ? undefined : perMinute(value === true ? 5 : value, name);

const redisClient: Reader<Record<string, unknown>> = (value, name) =>
  isRecord(value) && typeof value.multi === 'function'
    ? value
    : invalid(name, 'must be an ioredis or redis client');

export type RateLimitKey = (request: PasskeyRequest, address: string) => unknown;

const rateLimitFields = record({
  perMinute: withDefault(perMinute, 300),
  mailsPerMinute: withDefault(perMinute, 10),
  failedAttempts: withDefault(failedAttempts, false),
  key: optional(callable<RateLimitKey>()),
  perMinutePerKey: withDefault(perMinute, 10),
  redis: optional(redisClient),
} satisfies ReadersOf<RateLimitOptions>);

export const rateLimit: typeof rateLimitFields = (value, name) => {
  if (isRecord(value) && value.perMinutePerKey !== undefined && value.key === undefined)
    invalid(`${name}.perMinutePerKey`, `limits nothing without ${name}.key`);
  return rateLimitFields(value, name);
};

export const encryption = record({
  keys: listOf(secret, { min: 1 }),
  allowPlaintext: withDefault(flag, false),
} satisfies ReadersOf<EncryptionOptions>);

export const stepUp = record({
  maxAgeMs: withDefault(duration, 300_000),
  userVerified: withDefault(flag, false),
});
