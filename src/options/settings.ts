import { randomBytes } from 'node:crypto';
import { ALGORITHM_IDS } from './algorithms.js';
import type { PasskeyOptions } from './passkey-options.js';
import {
  callable,
  duration,
  flag,
  integer,
  invalid,
  isRecord,
  listOf,
  oneOf,
  record,
  withDefault,
  type Reader,
} from './readers.js';
import { relyingParty, type RelyingParty, type RelyingPartyResolver } from './relying-party.js';

/** Injection token of the resolved `Settings`. */
export const SETTINGS = Symbol('nestjs-passkey settings');

export const MIN_SECRET_LENGTH = 32;

const secret: Reader<string> = (value, name) =>
  typeof value === 'string' && value.trim().length >= MIN_SECRET_LENGTH
    ? value.trim()
    : invalid(
        name,
        `must be ${MIN_SECRET_LENGTH} characters or more; make one with "openssl rand -base64 32"`,
      );

const secrets: Reader<readonly string[]> = (value, name) =>
  Array.isArray(value)
    ? listOf(secret, { min: 1 })(value, name)
    : Object.freeze([secret(value, `${name} (PASSKEY_SECRET)`)]);

const partyOrResolver: Reader<RelyingParty | RelyingPartyResolver> = (value, name) =>
  typeof value === 'function' ? (value as RelyingPartyResolver) : relyingParty(value, name);

export const challengeLength = integer(16, 1024, 'bytes');

const readOptions = record({
  enabled: withDefault(flag, true),
  relyingParty: partyOrResolver,
  secret: secrets,
  timeoutMs: withDefault(duration, 60_000),
  challengeLength: withDefault(challengeLength, 32),
  challengeTtlMs: withDefault(duration, 300_000),
  tokenTtlMs: withDefault(duration, 12 * 3_600_000),
  proofTtlMs: withDefault(duration, 300_000),
  maxPasskeys: withDefault(integer(1, 1000, 'passkeys'), 50),
  onClone: withDefault(oneOf(['disable', 'reject']), 'disable'),
  algorithms: withDefault(listOf(oneOf(ALGORITHM_IDS), { min: 1 }), [-7, -257, -8]),
  userId: withDefault(callable<(user: object) => unknown>(), (user: { id?: unknown }) => user.id),
});

/** The options, complete, checked and frozen. Nothing deeper down applies a default. */
export type Settings = ReturnType<typeof readOptions>;

export function resolveSettings(options: PasskeyOptions): Settings {
  const settings = readOptions(
    isRecord(options) && options.enabled === false ? switchedOff(options) : options,
    '',
  );
  return Object.freeze({
    ...settings,
    challengeTtlMs: Math.max(settings.challengeTtlMs, settings.timeoutMs),
  });
}

/** A module that is off serves nobody, so it demands neither a secret nor a relying party. */
function switchedOff(options: PasskeyOptions): PasskeyOptions {
  return {
    ...options,
    secret: randomBytes(32).toString('hex'),
    relyingParty: { origins: ['https://disabled.invalid'] },
  };
}
