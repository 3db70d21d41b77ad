import type { HttpExchange } from '../request/http-exchange.js';
import type { PasskeySession } from '../options/passkey-session.js';

/**
 * Keeps sessions. By default they are random tokens in the database (`DatabaseSessions`). To use JWTs or your
 * own session store, write a class with these methods, and pass it as the `sessions` option. The module
 * checks the expiry, the passkey and the user of every session that you resolve.
 *
 * @example
 * ```ts
 * @Injectable()
 * export class JwtSessions implements PasskeySessions {
 *   constructor(private readonly jwt: JwtService) {}
 *
 *   issue(session: PasskeySession) {
 *     return this.jwt.signAsync(session);
 *   }
 *
 *   async resolve(token: string | undefined) {
 *     return token ? this.jwt.verifyAsync<PasskeySession>(token).catch(() => undefined) : undefined;
 *   }
 *
 *   async revoke() {} // A logout cannot end a JWT, so the client must forget it.
 * }
 * ```
 */
export abstract class PasskeySessions {
  /**
   * Returns the token for the client, or undefined if you keep the session by other means, such as
   * express-session.
   */
  abstract issue(
    session: PasskeySession,
    context: HttpExchange & { user: object },
  ): Promise<string | undefined>;

  /**
   * Returns the session of a token. For a token that is invalid or not yours, return undefined and do not
   * throw.
   *
   * If a request has no valid token, the module calls this once more with `token` undefined. A session that
   * you keep by other means must be returned in that call, and in no other.
   */
  abstract resolve(
    token: string | undefined,
    context: HttpExchange,
  ): Promise<PasskeySession | undefined>;

  /** Ends the session. The module calls it at logout. */
  abstract revoke(token: string | undefined, context: HttpExchange): Promise<void>;
}

/** With `sessionRoutes`, your `sessions` class must have these two methods as well. */
export interface ListablePasskeySessions extends PasskeySessions {
  /** Returns the sessions that you keep for this user. The module leaves out those that have ended. */
  list(userId: string): Promise<PasskeySession[]>;

  /** Ends a session, so that `resolve` no longer finds it. It gets an object that `list` has returned. */
  end(session: PasskeySession): Promise<void>;
}
