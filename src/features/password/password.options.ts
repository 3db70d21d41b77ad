import type { ObjectLiteral } from '../../core/options/object-literal.js';
import { perMinute } from '../../core/options/protection-options.js';
import {
  callable,
  integer,
  invalid,
  optional,
  record,
  withDefault,
  type ReadersOf,
  type Resolved,
} from '../../core/options/readers.js';
import type { Settings } from '../../core/options/settings.js';
import type { HttpExchange } from '../../core/request/http-exchange.js';

export interface PasswordOptions<User extends object> {
  /**
   * Lets `/login` take `{ email, password }` in place of a passkey, and start your own login for it.
   * @default `/login` takes only passkeys
   */
  passwordFallback?: PasswordFallbackOptions<User>;
}

/**
 * Lets `/login` take `{ email, password }` in place of a passkey. A password earns only your own login, and
 * never a token or a proof of this module.
 */
export interface PasswordFallbackOptions<User extends object = ObjectLiteral> {
  /**
   * Returns `true` if this is the user's password. Any other result refuses the login.
   *
   * `user` is undefined if the email has no account, and the login is then refused whatever you return. In
   * that case, and for a user without a password, compare with a made-up hash so that the work is the same.
   */
  verify(password: string, user: User | undefined): boolean | Promise<boolean>;
  /** Starts your own login, such as by signing a JWT. `/login` responds with what it returns. */
  login(user: User, exchange: HttpExchange): unknown;
  /**
   * How many passwords one IP address may try per minute for one email. It holds even with
   * `rateLimit: false`.
   * @default 5
   */
  attemptsPerMinute?: number;
  /**
   * The least time that a refusal takes, so that its timing does not tell whether the email has an account.
   * Keep it well above the time that `verify` takes.
   * @default 500
   */
  refusalMs?: number;
}

export type StartAppLogin = (user: object, exchange: HttpExchange) => unknown;

const passwordFallback = record({
  verify: callable<(password: string, user: object | undefined) => unknown>(),
  login: callable<StartAppLogin>(),
  attemptsPerMinute: withDefault(perMinute, 5),
  refusalMs: withDefault(integer(1, 10_000, 'milliseconds'), 500),
} satisfies ReadersOf<PasswordFallbackOptions>);

export type PasswordFallback = ReturnType<typeof passwordFallback>;

export const PASSWORD_READERS = {
  passwordFallback: optional(passwordFallback),
} satisfies ReadersOf<PasswordOptions<object>>;

export type PasswordSettings = Settings & Resolved<typeof PASSWORD_READERS>;

export function checkPasswordOptions(_options: unknown, settings: PasswordSettings): void {
  if (settings.passwordFallback && !settings.stepUpToManage)
    invalid(
      'passwordFallback',
      'needs stepUpToManage, or a stolen password could add a passkey; remove stepUpToManage: false',
    );
}
