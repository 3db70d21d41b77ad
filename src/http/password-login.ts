import { setTimeout } from 'node:timers/promises';
import { PasskeyError } from '../errors/passkey.error.js';
import type { PasswordFallback } from '../options/password-options.js';
import type { Settings } from '../options/settings.js';
import type { RateLimitService } from '../rate-limit/rate-limit.service.js';
import type { RelyingPartyService } from '../relying-party/relying-party.service.js';
import type { HttpExchange } from '../request/http-exchange.js';
import type { TokenService } from '../sessions/token.service.js';
import { canonicalEmail, userInactive, type Account } from '../users/account.js';
import type { UserService } from '../users/user.service.js';
import { readPasswordLogin } from './dto/password.dto.js';

/**
 * Handles a password at `/login`, for the option `passwordFallback`. It starts only the app's own login. The
 * type of `tokens` leaves it no way to issue a token or a proof.
 */
export class PasswordLogin {
  constructor(
    private readonly fallback: PasswordFallback,
    private readonly users: UserService,
    private readonly rateLimits: RateLimitService,
    private readonly relyingParties: RelyingPartyService,
    private readonly tokens: Pick<TokenService, 'logout'>,
    private readonly settings: Settings,
  ) {}

  async logIn(exchange: HttpExchange): Promise<unknown> {
    const relyingParty = await this.relyingParties.forRequest(exchange.request);
    const body = readPasswordLogin(exchange.request);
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
