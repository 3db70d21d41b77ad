import { Injectable } from '@nestjs/common';
import { nonceFor, Nonces } from '../storage/typeorm/stores/nonce.store.js';

/** The part of a login that its session gives back, wherever that is kept. */
interface Login {
  passkey: { id: number };
  verifiedAt: number;
}

function markOf({ passkey, verifiedAt }: Login): string {
  return nonceFor('prefixed cookie', String(passkey.id), String(verifiedAt));
}

/**
 * On an https site that also lists `http://localhost`, 0.1.0 set cookies without the `__Host-` prefix, and
 * those must keep working. But a subdomain can plant such a cookie, to sign a visitor in as someone else.
 * So each new session on such a site is marked, and a marked session counts only under the prefixed name.
 */
@Injectable()
export class UnprefixedCookieChecker {
  constructor(private readonly nonces: Nonces) {}

  async markAsPrefixed(login: Login, expiresAt: number): Promise<void> {
    await this.nonces.spend({ nonce: markOf(login), expiresAt });
  }

  /** For a session that came in a cookie without the prefix. */
  isPlanted(login: Login): Promise<boolean> {
    return this.nonces.isSpent({ nonce: markOf(login) });
  }
}
