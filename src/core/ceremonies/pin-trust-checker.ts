import { Inject, Injectable } from '@nestjs/common';
import { SETTINGS, type Settings } from '../options/settings.js';
import { FACTS, NEVER } from '../../storage/nonce-facts.js';
import type { Passkey } from '../../storage/passkey.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import type { Account } from '../users/account.js';
import type { AuthenticationContext } from './ceremony-context.js';

/**
 * Decides whether to trust a passkey that says it checked a PIN or biometrics ("user verification").
 *
 * A thief who steals a security key without a PIN can set one. So a PIN that was set after the registration
 * is not trusted at first. The user must use it once while they are also signed in to the app, say by
 * password. We say that this app login vouches for the PIN.
 *
 * Some apps issue their own JWT after a passkey login. There a thief could:
 *
 * 1. Sign in with the stolen key, and get a JWT.
 * 2. Set a PIN on the key.
 * 3. Use the PIN together with the JWT, which vouches for it.
 *
 * So at step 1 this class stores a mark for that user, and their app logins no longer vouch, for any of their keys.
 * An app that sets `isLoginWithoutPasskey` decides for itself instead.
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
    return !(await this.storage.nonces.isSpent(FACTS.appLoginMayBeFromPasskey(account.id)));
  }

  /**
   * Call this after an authentication without a trusted PIN. It marks the user if the app may now issue its
   * own login.
   */
  async recordUnverifiedUse(
    account: Account,
    { appReceivesResult, userIdFromAppLogin }: AuthenticationContext,
  ): Promise<void> {
    // A user who already has the app's login does not gain one from this authentication.
    if (!appReceivesResult || (await userIdFromAppLogin?.()) === account.id) return;
    // The app may renew its logins for ever, so the mark must never expire.
    const mark = FACTS.appLoginMayBeFromPasskey(account.id);
    // After the first time the mark is there already, and a read is cheaper than an insert that fails.
    if (!(await this.storage.nonces.isSpent(mark))) await this.storage.nonces.spend(mark, NEVER);
  }
}
