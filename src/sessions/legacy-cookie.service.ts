import { Injectable } from '@nestjs/common';
import { nonceForFact } from '../storage/nonce-ids.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import type { AuthenticationResult } from './authentication-result.js';

/**
 * Decides whether a session may come in a cookie that lacks the `__Host-` prefix.
 *
 * On an https site that also lists `http://localhost`, version 0.1.0 set its cookies without that prefix, and
 * those sessions must keep working. But a subdomain can set an unprefixed cookie too, and so sign a visitor
 * in to the attacker's account. So each new session on such a site is marked, and a marked session needs the
 * prefix.
 */
@Injectable()
export class LegacyCookieService {
  constructor(private readonly storage: PasskeyStorage) {}

  async requirePrefix(login: AuthenticationResult, expiresAt: number): Promise<void> {
    await this.storage.nonces.spend(markOf(login), expiresAt);
  }

  needsPrefix(login: AuthenticationResult): Promise<boolean> {
    return this.storage.nonces.isSpent(markOf(login));
  }
}

/** The passkey and the time identify a login, whether its session is in the database or in a JWT. */
function markOf({ passkey, verifiedAt }: AuthenticationResult): string {
  return nonceForFact('prefixed cookie', String(passkey.id), String(verifiedAt));
}
