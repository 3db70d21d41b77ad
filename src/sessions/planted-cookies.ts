import { Injectable } from '@nestjs/common';
import { nonceFor, Nonces } from '../database/nonces.js';
import type { PasskeySession } from './passkey-sessions.js';

type SessionIdentity = Pick<PasskeySession, 'passkeyId' | 'verifiedAt'>;

function markOf({ passkeyId, verifiedAt }: SessionIdentity): string {
  return nonceFor('prefixed cookie', String(passkeyId), String(verifiedAt));
}

/**
 * On an https site that also lists `http://localhost`, 0.1.0 set cookies without the `__Host-` prefix, and
 * those must keep working. But a subdomain can plant such a cookie, to sign a visitor in as someone else.
 * So each new session on such a site is marked, and a marked session counts only under the prefixed name.
 */
@Injectable()
export class PlantedCookies {
  constructor(private readonly nonces: Nonces) {}

  async markAsPrefixed(session: PasskeySession): Promise<void> {
    await this.nonces.spend({ nonce: markOf(session), expiresAt: session.expiresAt });
  }

  /** For a session that came in a cookie without the prefix. */
  isPlanted(session: SessionIdentity): Promise<boolean> {
    return this.nonces.isSpent({ nonce: markOf(session) });
  }
}
