import { promisify } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { Session } from 'express-session';
import type { HttpExchange, PasskeySession, PasskeySessions } from 'nestjs-passkey';

function sessionOf({ request }: HttpExchange) {
  return (request as unknown as { session: Session & { passkey?: PasskeySession } }).session;
}

/**
 * `/login` signs in to the app's express-session, and answers with no token.
 * Set `cookie: true` beside it, so that posts from other sites are refused.
 */
@Injectable()
export class ExpressSessions implements PasskeySessions {
  async issue(passkey: PasskeySession, exchange: HttpExchange) {
    // A new id, in case somebody planted the old one.
    const old = sessionOf(exchange);
    await promisify(old.regenerate.bind(old))();
    sessionOf(exchange).passkey = passkey;
    return undefined;
  }

  resolve(token: string | undefined, exchange: HttpExchange) {
    return Promise.resolve(token ? undefined : sessionOf(exchange).passkey);
  }

  async revoke(_token: string | undefined, exchange: HttpExchange) {
    const session = sessionOf(exchange);
    await promisify(session.regenerate.bind(session))();
  }
}
