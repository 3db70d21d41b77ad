import { MIN_SECRET_LENGTH, perMinute, secret, type RateLimitOptions } from './feature-options.js';
import type { PasskeyOptions } from './passkey-options.js';
import { duration, invalid, withoutUnset } from './readers.js';
import { domain, siteOrApp, type RelyingPartyOptions } from './relying-party-options.js';
import { challengeLength } from './settings.js';

/** Narrower than `PasskeyOptions`, so that the app can spread its parts and add to them. */
type EnvironmentOptions = Omit<PasskeyOptions, 'relyingParty' | 'rateLimit'> & {
  relyingParty: RelyingPartyOptions;
  rateLimit?: RateLimitOptions | false;
};

type Parser<T> = (value: string, name: string) => T;

const ON = /^(true|yes|on|1|enabled)$/i;
const OFF = /^(false|no|off|0|disabled)$/i;
const UNITS: Record<string, number> = {
  '': 1,
  ms: 1,
  s: 1000,
  m: 60_000,
  min: 60_000,
  h: 3_600_000,
};

/** Without the spaces, byte-order mark and quotes that editors and shells leave around a value. */
function clean(value: string): string {
  return value
    .trim()
    .replace(/^(["'])([^"']*)\1$/, '$2')
    .trim();
}

/** Digits, which may be grouped in threes. "60.000" is NaN: it could mean 60. */
function whole(value: string): number {
  return /^\+?(\d+|\d{1,3}([\s_,]\d{3})+)$/.test(value) ? Number(value.replace(/\D/g, '')) : NaN;
}

const toggle: Parser<boolean> = (value, name) =>
  ON.test(value) || (OFF.test(value) ? false : invalid(name, 'must be true or false'));

const milliseconds: Parser<number> = (value, name) => {
  const [, amount = '', unit = ''] = /^(.*?)\s*([a-z]*)$/.exec(value.toLowerCase()) ?? [];
  return duration(whole(amount) * (UNITS[unit] ?? NaN), name);
};

const originList: Parser<string[]> = (value, name) =>
  value
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map((entry) => siteOrApp(clean(entry), `${name} entry "${entry}"`));

/** A comma separates secrets only if every part is long enough to be one. */
const secretList: Parser<string | string[]> = (value) => {
  const parts = value.split(',').map(clean).filter(Boolean);
  return parts.length > 1 && parts.every((part) => part.length >= MIN_SECRET_LENGTH)
    ? parts
    : value;
};

const rateLimit: Parser<RateLimitOptions | false> = (value, name) => {
  if (/^\d/.test(value) && !OFF.test(value)) return { perMinute: perMinute(whole(value), name) };
  if (ON.test(value)) return {};
  return OFF.test(value) ? false : invalid(name, 'must be off, or a number of requests a minute');
};

/** Reads the `PASSKEY_*` environment variables. One that is unset or empty keeps its default. */
export function passkeyOptionsFromEnv(
  env: Record<string, string | undefined> = process.env,
): EnvironmentOptions {
  const read = <T>(name: string, parse: Parser<T>): T | undefined => {
    const value = clean(env[name] ?? '');
    return value ? parse(value, name) : undefined;
  };
  const id = read('PASSKEY_RP_ID', domain);
  return withoutUnset({
    enabled: read('PASSKEY_ENABLED', toggle),
    secret: read('PASSKEY_SECRET', secretList),
    decoySecret: read('PASSKEY_DECOY_SECRET', secret),
    relyingParty: withoutUnset({
      id,
      name: read('PASSKEY_RP_NAME', String),
      origins: read('PASSKEY_ORIGINS', originList) ?? [],
    }),
    timeoutMs: read('PASSKEY_TIMEOUT', milliseconds),
    challengeLength: read('PASSKEY_CHALLENGE_LENGTH', (value, name) =>
      challengeLength(whole(value), name),
    ),
    challengeTtlMs: read('PASSKEY_CHALLENGE_TTL', milliseconds),
    rateLimit: read('PASSKEY_RATE_LIMIT', rateLimit),
  });
}
