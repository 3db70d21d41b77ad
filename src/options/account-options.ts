import type { Type } from '@nestjs/common';
import { isRecord } from '../request/json-values.js';
import { toSameSitePath } from '../features/pages/pages.options.js';
import {
  callable,
  flag,
  invalid,
  optional,
  record,
  text,
  withDefault,
  type Reader,
} from './readers.js';
import { siteOrAppOrigin } from './relying-party-options.js';

/** The ways in which a user who has lost their passkeys can add a new one. */
export interface RecoveryOptions {
  /**
   * By a link in a mail. It needs a `mailer`. Whoever can read the user's mail can then take the account.
   * @default false
   */
  email?: boolean;
  /**
   * By one of ten codes that the user has saved. It needs `recoveryCodeEntities` and
   * `recoveryCodeMigrations`.
   * @default false
   */
  codes?: boolean;
}

const signUp: Reader<boolean | Type<object>> = (value, name) =>
  typeof value === 'boolean'
    ? value
    : callable<Type<object>>('true, false or a class')(value, name);

const mailer: Reader<Type<object> | object> = (value, name) =>
  isRecord(value)
    ? value
    : callable<Type<object>>('a class or an object that has a send method')(value, name);

const recoveryFields = record({ email: withDefault(flag, false), codes: withDefault(flag, false) });

const recovery: typeof recoveryFields = (value, name) =>
  value === true
    ? invalid(name, 'must say how, such as { email: true, codes: true }')
    : recoveryFields(value === false ? {} : value, name);

/** The readers of the static options for sign-up, recovery, mail and sessions. */
export const ACCOUNT_OPTION_READERS = {
  signUp: withDefault(signUp, false),
  mailer: optional(mailer),
  hooks: optional(callable<Type<object>>('a class')),
  recovery: withDefault(recovery, {}),
  sessionRoutes: withDefault(flag, false),
};

/** Reads a path on the app's own site, or the full address of a page. */
export const enrollUrl: Reader<string> = (value, name) => {
  const address = text(value, name);
  if (address.includes('#')) invalid(name, 'must have no # part, because the token goes there');
  const path = toSameSitePath(address);
  if (path) return path;
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol))
    invalid(name, 'must be a path such as /enroll, or an https address');
  return siteOrAppOrigin(url.origin, name) + url.pathname + url.search;
};
