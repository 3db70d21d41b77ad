import { randomBytes } from 'node:crypto';
import { isRecord } from '../request/json-values.js';
import { attestationPolicy, type ResolvedAttestationPolicy } from './attestation-policy.js';
import { REGISTRATION_CHOICE_READERS } from './ceremony-options.js';
import { assertProtectionPolicyFits } from './extension-options.js';
import type { CoreOptions } from './passkey-options.js';
import { cookie, encryption, rateLimit, stepUp } from './protection-options.js';
import {
  callable,
  duration,
  flag,
  integer,
  listOf,
  oneOf,
  optional,
  record,
  secret,
  switchable,
  withDefault,
  type Reader,
  type ReadersOf,
  type Resolved,
} from './readers.js';
import {
  readRelyingParty,
  type RelyingParty,
  type RelyingPartyResolver,
} from './relying-party-options.js';
import { RESPONSE_OPTION_READERS } from './response-options.js';

/** Injection token of the resolved `Settings`. */
export const SETTINGS = Symbol('nestjs-passkey settings');

const secrets: Reader<readonly string[]> = (value, name) =>
  Array.isArray(value)
    ? listOf(secret, { min: 1 })(value, name)
    : Object.freeze([secret(value, `${name} (PASSKEY_SECRET)`)]);

const relyingPartyOrResolver: Reader<RelyingParty | RelyingPartyResolver> = (value, name) =>
  typeof value === 'function' ? (value as RelyingPartyResolver) : readRelyingParty(value, name);

const attestationOrNone: Reader<ResolvedAttestationPolicy | undefined> = (value, name) =>
  value === 'none' ? undefined : attestationPolicy(value, name);

export const challengeLength = integer(16, 1024, 'bytes');

export const CORE_SETTING_READERS = {
  enabled: withDefault(flag, true),
  debug: withDefault(flag, false),
  relyingParty: relyingPartyOrResolver,
  secret: secrets,
  decoySecret: optional(secret),
  timeoutMs: optional(duration),
  challengeLength: withDefault(challengeLength, 32),
  challengeTtlMs: withDefault(duration, 300_000),
  tokenTtlMs: withDefault(duration, 12 * 3_600_000),
  proofTtlMs: withDefault(duration, 300_000),
  databaseTimeoutMs: withDefault(integer(1, 3_600_000, 'milliseconds'), 10_000),
  shareStatements: withDefault(flag, true),
  maxPasskeys: withDefault(integer(1, 1000, 'passkeys'), 50),
  onClone: optional(oneOf(['disable', 'reject', 'report'])),
  enrollmentTtlMs: withDefault(duration, 900_000),
  stepUpToManage: withDefault(switchable(stepUp), true),
  cookie: withDefault(switchable(cookie), false),
  rateLimit: withDefault(switchable(rateLimit), true),
  encryption: optional(encryption),
  attestation: optional(attestationOrNone),
  loginResponse: optional(callable<(body: object, login: object) => unknown>()),
  sessionFromLogin: optional(callable<(requestUser: unknown, request: object) => unknown>()),
  ...RESPONSE_OPTION_READERS,
  isLoginWithoutPasskey: optional(callable<(user: unknown, request: object) => unknown>()),
  ...REGISTRATION_CHOICE_READERS,
  isActive: withDefault(callable<(user: object) => boolean | Promise<boolean>>(), () => true),
  userId: withDefault(callable<(user: object) => unknown>(), (user: { id?: unknown }) => user.id),
} satisfies ReadersOf<CoreOptions>;

/**
 * `CoreOptions` after they have been checked and frozen, with their defaults filled in. An option stays
 * undefined if it is off, or if its default depends on the case, as that of `onClone` does. The same object also holds the
 * settings of the features, each of which has a type for its own.
 */
export type Settings = Resolved<typeof CORE_SETTING_READERS> & { readonly timeoutMs: number };

export function resolveSettings<Readers extends typeof CORE_SETTING_READERS>(
  options: CoreOptions,
  readers: Readers,
): Settings & Resolved<Readers> {
  const isDisabled = isRecord(options) && options.enabled === false;
  const given = isDisabled ? withPlaceholdersForDisabledModule(options) : options;
  const settings = record(readers)(given, '') as Resolved<typeof CORE_SETTING_READERS> &
    Resolved<Readers>;
  assertProtectionPolicyFits(settings);
  const timeoutMs = settings.timeoutMs ?? defaultTimeoutMs(settings.challengeTtlMs);
  return Object.freeze({
    ...settings,
    timeoutMs,
    challengeTtlMs: Math.max(settings.challengeTtlMs, timeoutMs),
  }) as Settings & Resolved<Readers>;
}

/**
 * The standard recommends that the browser waits five minutes for the user. But `resolveSettings` keeps a
 * challenge valid for at least as long as the browser waits, so that default would undo a shorter
 * `challengeTtlMs`. The default therefore goes down with `challengeTtlMs`, though not below one minute.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-timeout-recommended-range
 */
function defaultTimeoutMs(challengeTtlMs: number): number {
  return Math.min(300_000, Math.max(60_000, challengeTtlMs));
}

/**
 * With `enabled: false` the module serves no requests, so the app needs no secret and no relying party. These
 * placeholders let the other options be checked as usual.
 */
function withPlaceholdersForDisabledModule(options: CoreOptions): CoreOptions {
  return {
    ...options,
    secret: randomBytes(32).toString('hex'),
    relyingParty: { origins: ['https://disabled.invalid'] },
  };
}
