import { Inject, Injectable } from '@nestjs/common';
import { SETTINGS, type Settings } from '../options/settings.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import { nonceForFact } from '../storage/nonce-ids.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import type { Account } from '../users/account.js';

/** The app's logins may be renewed without end, so the mark must outlast them all. */
const NEVER = Number.MAX_SAFE_INTEGER;

/** It is the user's mark, not a passkey's: a login that one key earned must not vouch for another. */
function markOf({ id }: Account) {
  return nonceForFact('app login from an unverified passkey', id);
}

/**
 * Whoever finds a security key without a PIN can give it one. So that PIN counts only once the app's own
 * login has vouched for it (`uvInitialized` in WebAuthn 7.2). But an app may hand out its own login in return
 * for a passkey, and the key would then vouch for itself. This class tells the two kinds of login apart.
 */
@Injectable()
export class UserVerificationApprover {
  constructor(
    private readonly storage: PasskeyStorage,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Whether the app's login, with which this request is signed in as `account`, may vouch. */
  async acceptsAppLogin(account: Account, request: PasskeyRequest): Promise<boolean> {
    const { isLoginWithoutPasskey } = this.settings;
    if (isLoginWithoutPasskey) return (await isLoginWithoutPasskey(request.user, request)) === true;
    return !(await this.storage.nonces.isSpent(markOf(account)));
  }

  /** Records that the app's code may have made a login of its own from a passkey with no verification. */
  async distrustAppLogins(account: Account): Promise<void> {
    const mark = markOf(account);
    // Reading first spares most logins an insert that would fail.
    if (!(await this.storage.nonces.isSpent(mark))) await this.storage.nonces.spend(mark, NEVER);
  }
}
