import { Injectable } from '@nestjs/common';
import { OpaqueTokenRepository } from './opaque-token.repository.js';
import type { PasskeySession } from '../options/passkey-session.js';
import type { PasskeySessions } from './passkey-sessions.js';

/**
 * The default `PasskeySessions`, for an app that does not set the `sessions` option. `TokenValidator` does
 * not call its `resolve`. It reads the same tokens directly, to get the passkey and the user from the same
 * query.
 */
@Injectable()
export class DatabaseSessions implements PasskeySessions {
  constructor(private readonly opaqueTokens: OpaqueTokenRepository) {}

  issue(session: PasskeySession): Promise<string> {
    return this.opaqueTokens.issue('token', session);
  }

  async resolve(token: string | undefined): Promise<PasskeySession | undefined> {
    return (await this.opaqueTokens.find('token', token))?.token;
  }

  async revoke(token: string | undefined): Promise<void> {
    await this.opaqueTokens.revoke('token', token);
  }
}
