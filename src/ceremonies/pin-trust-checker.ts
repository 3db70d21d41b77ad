import { Inject, Injectable } from '@nestjs/common';
import { SETTINGS, type Settings } from '../options/settings.js';
import { nonceForFact } from '../storage/nonce-ids.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import type { Passkey } from '../storage/passkey.js';
import type { Account } from '../users/account.js';
import type { AuthenticationContext } from './ceremony-context.js';

/** The app may renew its logins for ever, so the mark on a user must never expire. */
const NEVER = Number.MAX_SAFE_INTEGER;

/**
 * Decides whether to trust a passkey that says it checked a PIN or biometrics ("user verification").
 *
 * Someone who finds a security key without a PIN can set one. So if a passkey was registered without user
 * verification, its PIN counts only after the user has used it while also signed in by the app's own login,
 * such as a password. That login vouches for the PIN.
 *
 * But the app may give out its own login in return for a passkey, and the found key would then vouch for
 * itself. So this class marks each user for whom that may have happened, and their app logins no longer
 * vouch.
 *
 * @see https://www.w3.org/TR/webauthn-3/#sctn-verifying-assertion (step 24, on `uvInitialized`)
 */
@Injectable()
export class PinTrustChecker {
  constructor(
    private readonly storage: PasskeyStorage,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async isTrusted(
    passkey: Passkey,
    account: Account,
    { request, userIdFromAppLogin }: AuthenticationContext,
  ): Promise<boolean> {
    if (passkey.uvInitialized) return true;
    if (!request || (await userIdFromAppLogin?.()) !== account.id) return false;
    // An app that sets this option can tell for itself how its login was made, so the mark is not needed.
    const { isLoginWithoutPasskey } = this.settings;
    if (isLoginWithoutPasskey) return (await isLoginWithoutPasskey(request.user, request)) === true;
    return !(await this.storage.nonces.isSpent(markOf(account)));
  }

  /**
   * Marks the user, if the app could turn this authentication without user verification into a login of its
   * own.
   */
  async recordUnverifiedUse(
    account: Account,
    { appReceivesResult, userIdFromAppLogin }: AuthenticationContext,
  ): Promise<void> {
    // A user who already has the app's login does not gain one from this authentication.
    if (!appReceivesResult || (await userIdFromAppLogin?.()) === account.id) return;
    const mark = markOf(account);
    // After the first time the mark is there already, and a read is cheaper than an insert that fails.
    if (!(await this.storage.nonces.isSpent(mark))) await this.storage.nonces.spend(mark, NEVER);
  }
}

/**
 * The mark is on the user and not on a passkey, so that a login from one key cannot vouch for another key.
 */
function markOf({ id }: Account): string {
  return nonceForFact('app login from an unverified passkey', id);
}
