import { Inject, Injectable, Logger } from '@nestjs/common';
import { SETTINGS, type Settings } from '../options/settings.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import type { TokenOrProof } from './authentication-result.js';
import { SessionEndedError } from './request-token-reader.js';
import { isWholeSession, TokenValidator } from './token-validator.js';

/**
 * Reads the passkey session that the app's own login carries, such as in a claim of its JWT. Without the
 * option `sessionFromLogin`, no login carries one. Call it only while `request.user` is what the app put there.
 */
@Injectable()
export class CarriedSessionService {
  private hasLoggedAdvice = false;

  constructor(
    private readonly validator: TokenValidator,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Whether the login carries a session, even an ended one. Without `request.user`, that cannot be ruled out. */
  async mayBeIn(request: PasskeyRequest): Promise<boolean> {
    return request.user
      ? (await this.read(request)) !== undefined
      : !!this.settings.sessionFromLogin;
  }

  /**
   * Returns the login's session, which may have expired. It refuses a session that has ended, because the
   * login came from that passkey, and must not outlive it as if it had come from a password.
   */
  async check(request: PasskeyRequest, userId: string): Promise<TokenOrProof | undefined> {
    const session = await this.read(request);
    if (session === undefined) return undefined;
    if (!isWholeSession(session)) {
      this.logAdviceOnce();
      throw new SessionEndedError();
    }
    const checked = await this.validator.checkAppSession(session);
    if (checked?.account.id !== userId) throw new SessionEndedError();
    return checked;
  }

  private async read(request: PasskeyRequest): Promise<unknown> {
    if (!request.user) return undefined;
    return (await this.settings.sessionFromLogin?.(request.user, request)) ?? undefined;
  }

  private logAdviceOnce(): void {
    if (this.hasLoggedAdvice) return;
    this.hasLoggedAdvice = true;
    new Logger('Passkey').error(
      'sessionFromLogin returned something that is not a session, so the request was refused. Return the whole object that loginResponse got as session, or undefined for a login without a passkey.',
    );
  }
}
