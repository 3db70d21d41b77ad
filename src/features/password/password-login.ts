import { setTimeout } from 'node:timers/promises';
import { Matches } from 'class-validator';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import type { PasswordFallback } from './password.options.js';
import type { RelyingParty } from '../../core/options/relying-party-options.js';
import type { Settings } from '../../core/options/settings.js';
import type { RateLimitService } from '../../core/rate-limit/rate-limit.service.js';
import type { HttpExchange, PasskeyRequest } from '../../core/request/http-exchange.js';
import { isBlank, isRecord } from '../../core/request/json-values.js';
import type { TokenService } from '../../core/sessions/token.service.js';
import { canonicalEmail, userInactive, type Account } from '../../core/users/account.js';
import type { UserService } from '../../core/users/user.service.js';
import type { LoginFallback } from '../../nest/routes/login.controller.js';
import { CheckedBy, IsOneLine, readBody, Unchecked } from '../../nest/routing/read-body.js';
import { FLAG } from '../../nest/routing/schema.js';

const MAX_PASSWORD_LENGTH = 1024;

function problemWithPassword(value: unknown): string | undefined {
  if (typeof value !== 'string') return 'must be a string';
  // Some directories take an empty password for an anonymous login, and report a success.
  if (value.length === 0 || value.length > MAX_PASSWORD_LENGTH)
    return `must have 1 to ${MAX_PASSWORD_LENGTH} characters`;
  // Some hashing libraries ignore what follows this character, and others throw.
  return value.includes('\0') ? 'must hold no NUL character' : undefined;
}

export class PasswordLoginDto {
  // This is not checked as an email address, because some apps sign users in by a user name.
  @Matches(/\S/, { message: '$property is required' }) @IsOneLine() email!: string;
  @CheckedBy('isPassword', problemWithPassword) password!: string;
  @Unchecked(FLAG) remember?: unknown;
}

/**
 * Handles a password at `/login`, for the option `passwordFallback`. It starts only the app's own login. The
 * type of `tokens` leaves it no way to issue a token or a proof.
 */
export class PasswordLogin implements LoginFallback {
  constructor(
    private readonly fallback: PasswordFallback,
    private readonly users: UserService,
    private readonly rateLimits: RateLimitService,
    private readonly tokens: Pick<TokenService, 'logout'>,
    private readonly settings: Settings,
  ) {}

  /**
   * A body with a password and any part of a passkey's answer counts as a passkey login. So a passkey that fails never
   * falls back to the password.
   */
  handles({ body }: PasskeyRequest): boolean {
    return (
      isRecord(body) && body.password !== undefined && isBlank(body.rawId) && isBlank(body.response)
    );
  }

  async logIn(exchange: HttpExchange, relyingParty: RelyingParty): Promise<unknown> {
    // The password stays as it was typed, because its spaces are a part of it.
    const body = readBody(new PasswordLoginDto(), exchange.request, { keepBlank: true });
    const email = canonicalEmail(body.email);
    await this.rateLimits.countPasswordAttempt(exchange, email, this.fallback.attemptsPerMinute);

    // The timer starts before the look-up, so that its end does not depend on what the look-up finds.
    const earliestRefusal = setTimeout(this.fallback.refusalMs, undefined, { ref: false });
    const account = await this.accountWith(email, body.password);
    if (!account) {
      await earliestRefusal;
      throw new PasskeyError('unauthenticated', 'The email or the password is wrong.');
    }
    if (!(await this.settings.isActive(account.user))) throw userInactive();

    // This browser may still have a passkey session. If it is this user's, the password would seem to have
    // passed `PasskeyGuard`. If it is another user's, later requests would be refused for naming two users.
    await this.tokens.logout(exchange, relyingParty, { keepDevice: true });
    return this.fallback.login(account.user, exchange);
  }

  private async accountWith(email: string, password: string): Promise<Account | undefined> {
    const accounts = await this.users.findByEmail(email);
    // An unknown email costs the server the same work as a known one. The result is of no use.
    if (accounts.length === 0) await this.fallback.verify(password, undefined);
    for (const account of accounts)
      if ((await this.fallback.verify(password, account.user)) === true) return account;
    return undefined;
  }
}
