import { Injectable } from '@nestjs/common';
import { OpaqueTokenRepository } from './opaque-token.repository.js';
import type { PasskeySession, PasskeySessions } from './passkey-sessions.js';

/** The default: opaque tokens in the app's database. */
@Injectable()
export class DatabaseSessions implements PasskeySessions {
  constructor(private readonly tokens: OpaqueTokenRepository) {}

  issue(session: PasskeySession): Promise<string> {
    return this.tokens.issue('token', session);
  }

  resolve(token: string | undefined): Promise<PasskeySession | undefined> {
    return this.tokens.find('token', token);
  }

  async revoke(token: string | undefined): Promise<void> {
    await this.tokens.revoke('token', token);
  }
}
