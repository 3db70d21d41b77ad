import { isRecord } from '../request/json-values.js';
import {
  duration,
  flag,
  integer,
  invalid,
  listOf,
  oneOf,
  optional,
  record,
  text,
  withDefault,
  type Reader,
} from './readers.js';
import { domain } from './relying-party-options.js';

/** Sessions in an HttpOnly cookie. */
export interface CookieOptions {
  /**
   * On https it gets the `__Host-` prefix, or `__Secure-` with a `domain`.
   * @default 'passkey'
   */
  name?: string;
  /** @default 'lax' */
  sameSite?: 'lax' | 'strict' | 'none';
  /** @default this host alone */
  domain?: string;
  /**
   * How long a login with `remember: true` lasts.
   * @default 2_592_000_000 (30 days)
   */
  rememberMs?: number;
}

export interface RateLimitOptions {
  /**
   * Requests a minute from one address to the public routes.
   * @default 300
   */
  perMinute?: number;
  /**
   * Failed attempts a minute from one address with one credential; `true` is 5.
   * @default false
   */
  failedAttempts?: boolean | number;
  /**
   * An `ioredis` or `redis` client, to share the counts. The app connects and closes it.
   * @default counts in memory
   */
  redis?: object;
}

/** Encryption of stored public keys. */
export interface EncryptionOptions {
  /** 32 characters or more each. The first encrypts; any of them decrypts. */
  keys: string[];
  /**
   * Accepts rows that are not encrypted, planted ones too. Only while turning encryption on.
   * @default false
   */
  allowPlaintext?: boolean;
}

export const MIN_SECRET_LENGTH = 32;

export const secret: Reader<string> = (value, name) =>
  typeof value === 'string' && value.trim().length >= MIN_SECRET_LENGTH
    ? value.trim()
    : invalid(
        name,
        `must be ${MIN_SECRET_LENGTH} characters or more; make one with "openssl rand -base64 32"`,
      );

/** A feature that `true` turns on with its defaults, and `false` turns off. */
export function switchable<T>(reader: Reader<T>): Reader<T | undefined> {
  return (value, name) => {
    if (value === false) return undefined;
    if (value !== true && !isRecord(value)) invalid(name, 'must be true, false or an object');
    return reader(value === true ? {} : value, name);
  };
}

const cookieName: Reader<string> = (value, name) =>
  /^[a-z\d][\w.-]*$/i.exec(text(value, name))?.[0] ??
  invalid(name, 'must be letters, digits, dots, dashes and underscores, without a prefix');

export const cookie = record({
  name: withDefault(cookieName, 'passkey'),
  sameSite: withDefault(oneOf(['lax', 'strict', 'none']), 'lax'),
  domain: optional(domain),
  rememberMs: withDefault(duration, 30 * 86_400_000),
});

export const perMinute = integer(1, 1_000_000_000, 'requests a minute');

const failedAttempts: Reader<number | undefined> = (value, name) =>
  value === false ? undefined : perMinute(value === true ? 5 : value, name);

const redisClient: Reader<Record<string, unknown>> = (value, name) =>
  isRecord(value) && typeof value.multi === 'function'
    ? value
    : invalid(name, 'must be an ioredis or redis client');

export const rateLimit = record({
  perMinute: withDefault(perMinute, 300),
  failedAttempts: withDefault(failedAttempts, false),
  redis: optional(redisClient),
});

export const encryption = record({
  keys: listOf(secret, { min: 1 }),
  allowPlaintext: withDefault(flag, false),
});

export const stepUp = record({
  maxAgeMs: withDefault(duration, 300_000),
  userVerified: withDefault(flag, false),
});
