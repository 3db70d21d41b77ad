import { promisify } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { Session } from 'express-session';
import type { HttpExchange, PasskeySession, PasskeySessions } from 'nestjs-passkey';

function sessionOf({ request }: HttpExchange) {
  return (request as unknown as { session: Session & { passkey?: PasskeySession } }).session;
}

/**
 * Makes `/login` sign the user in to the app's express-session, so its response has no token.
 * Pass this class in the `sessions` option. Also set `cookie: true`, so that the module refuses
 * posts from other sites.
 */
@Injectable()
export class ExpressSessions implements PasskeySessions {
  async issue(passkey: PasskeySession, exchange: HttpExchange) {
    // Change the session id, because an attacker may have put the old one into this browser.
    const old = sessionOf(exchange);
    await promisify(old.regenerate.bind(old))();
    sessionOf(exchange).passkey = passkey;
    return undefined;
  }

  resolve(token: string | undefined, exchange: HttpExchange) {
    // The handshake of a WebSocket has no session, unless the middleware ran on it.
    const hasSession = 'session' in exchange.request && !!exchange.request.session;
    return Promise.resolve(!token && hasSession ? sessionOf(exchange).passkey : undefined);
  }

  async revoke(_token: string | undefined, exchange: HttpExchange) {
    const session = sessionOf(exchange);
    await promisify(session.regenerate.bind(session))();
  }
}
