import { perMinute, type RateLimitOptions } from '../../core/options/protection-options.js';
import { duration, invalid, MIN_SECRET_LENGTH, secret } from '../../core/options/readers.js';
import {
  domain,
  siteOrAppOrigin,
  type RelyingPartyOptions,
} from '../../core/options/relying-party-options.js';
import { challengeLength } from '../../core/options/settings.js';
import { withoutUnset } from '../../core/request/json-values.js';
import type { PasskeyOptions } from './options.js';

/**
 * `PasskeyOptions` in which `relyingParty` is never a function and `rateLimit` is never `true`. An app can
 * therefore spread these two options and add fields to them.
 */
type EnvironmentOptions = Omit<PasskeyOptions, 'relyingParty' | 'rateLimit'> & {
  relyingParty: RelyingPartyOptions;
  rateLimit?: RateLimitOptions | false;
};

type Parser<T> = (value: string, name: string) => T;

const ON = /^(true|yes|on|1|enabled)$/i;
const OFF = /^(false|no|off|0|disabled)$/i;
const MS_PER_UNIT: Record<string, number> = {
  '': 1,
  ms: 1,
  s: 1000,
  m: 60_000,
  min: 60_000,
  h: 3_600_000,
};

/** Removes the spaces, byte-order mark and quotes that editors and shells leave around a value. */
function stripQuotesAndSpaces(value: string): string {
  return value
    .trim()
    .replace(/^(["'])([^"']*)\1$/, '$2')
    .trim();
}

/**
 * Parses digits, which may be grouped in threes by spaces, underscores or commas. Returns `NaN` for anything
 * else. A dot is not accepted as a separator, because "60.000" could also mean 60.
 */
function parseWholeNumber(value: string): number {
  return /^\+?(\d+|\d{1,3}([\s_,]\d{3})+)$/.test(value) ? Number(value.replace(/\D/g, '')) : NaN;
}

const onOrOff: Parser<boolean> = (value, name) =>
  ON.test(value) || (OFF.test(value) ? false : invalid(name, 'must be true or false'));

const milliseconds: Parser<number> = (value, name) => {
  const [, amount = '', unit = ''] = /^(.*?)\s*([a-z]*)$/.exec(value.toLowerCase()) ?? [];
  return duration(parseWholeNumber(amount) * (MS_PER_UNIT[unit] ?? NaN), name);
};

const originList: Parser<string[]> = (value, name) =>
  value
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map((entry) => siteOrAppOrigin(stripQuotesAndSpaces(entry), `${name} entry "${entry}"`));

/**
 * A single secret may contain a comma. So commas split the value into a list only if every part is long
 * enough to be a secret.
 */
const secretList: Parser<string | string[]> = (value) => {
  const parts = value.split(',').map(stripQuotesAndSpaces).filter(Boolean);
  return parts.length > 1 && parts.every((part) => part.length >= MIN_SECRET_LENGTH)
    ? parts
    : value;
};

const rateLimit: Parser<RateLimitOptions | false> = (value, name) => {
  if (/^\d/.test(value) && !OFF.test(value))
    return { perMinute: perMinute(parseWholeNumber(value), name) };
  if (ON.test(value)) return {};
  return OFF.test(value) ? false : invalid(name, 'must be off, or a number of requests a minute');
};

/**
 * Reads the module's options from the `PASSKEY_*` environment variables, which docs/reference/options.md lists. If a
 * variable is unset or empty, its option keeps the default. The function does not load a `.env` file.
 *
 * @param env - The variables to read, by default `process.env`.
 * @example
 * ```ts
 * PasskeyModule.forRoot({ ...passkeyOptionsFromEnv(), users: User });
 * ```
 */
export function passkeyOptionsFromEnv(
  env: Record<string, string | undefined> = process.env,
): EnvironmentOptions {
  const read = <T>(name: string, parse: Parser<T>): T | undefined => {
    const value = stripQuotesAndSpaces(env[name] ?? '');
    return value ? parse(value, name) : undefined;
  };
  const id = read('PASSKEY_RP_ID', domain);
  return withoutUnset({
    enabled: read('PASSKEY_ENABLED', onOrOff),
    debug: read('PASSKEY_DEBUG', onOrOff),
    secret: read('PASSKEY_SECRET', secretList),
    decoySecret: read('PASSKEY_DECOY_SECRET', secret),
    relyingParty: withoutUnset({
      id,
      name: read('PASSKEY_RP_NAME', String),
      origins: read('PASSKEY_ORIGINS', originList) ?? [],
    }),
    timeoutMs: read('PASSKEY_TIMEOUT', milliseconds),
    challengeLength: read('PASSKEY_CHALLENGE_LENGTH', (value, name) =>
      challengeLength(parseWholeNumber(value), name),
    ),
    challengeTtlMs: read('PASSKEY_CHALLENGE_TTL', milliseconds),
    rateLimit: read('PASSKEY_RATE_LIMIT', rateLimit),
  });
}
