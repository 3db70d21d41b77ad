import { Inject, Injectable } from '@nestjs/common';
import { Keyring } from '../../crypto/keyring.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../../options/static-module-options.js';
import {
  accountOfToken,
  emailHashOf,
  openToken,
  refuseIfExpired,
  sealToken,
  tokenRefused,
} from '../../passkeys/sealed-token.js';
import { LinkNumbers } from '../../passkeys/ways-in/link-numbers.js';
import type { LockedAccount } from '../../passkeys/ways-in/locked-account.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import type { Account } from '../../users/account.js';
import { UserService } from '../../users/user.service.js';

/** The content of a recovery token that was valid when it was opened. */
export interface Recovery {
  account: Account;
  /** The user's current number when the token was issued. See `LinkNumbers`. */
  number: number;
  /** The hash of the recovery code for which the token was issued. A token that was mailed has none. */
  codeHash?: string;
}

type Content = Omit<Recovery, 'account'> & { userId: string; emailHash: string; expiresAt: number };

/**
 * Issues and checks recovery tokens. Nothing is stored when one is issued. A recovery ends all of the user's
 * links, so only one token can win.
 */
@Injectable()
export class RecoveryTokenService {
  private readonly keyring: Keyring;

  constructor(
    private readonly storage: PasskeyStorage,
    private readonly users: UserService,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.keyring = new Keyring(settings.secret, 'recovery');
  }

  currentNumber(account: Account): Promise<number> {
    return numbersOf(account, this.storage).current();
  }

  issue({ account, ...recovery }: Recovery, rpId: string): string {
    const expiresAt = Date.now() + this.settings.enrollmentTtlMs;
    const content: Content = {
      ...recovery,
      userId: account.id,
      emailHash: emailHashOf(account),
      expiresAt,
    };
    return sealToken(this.keyring, content, rpId);
  }

  /** Checks a token without using it up. Returns undefined if it is not a recovery token. */
  async open(token: string, rpId: string): Promise<Recovery | undefined> {
    const opened = openToken(this.keyring, token, rpId);
    if (!opened) return undefined;
    const { userId, emailHash, expiresAt, number, codeHash } = opened.content as Content;
    if (!this.staticOptions.recovery[codeHash ? 'codes' : 'email'])
      throw tokenRefused('is not valid here');
    refuseIfExpired(expiresAt);
    const account = await accountOfToken(this.users, userId, emailHash);
    const recovery = { account, number, codeHash };
    if (await numbersOf(account, this.storage).hasEnded(number)) throw linkHasEnded();
    if (codeHash && !(await this.storage.recoveryCodes.find(codeHash))) throw codeIsGone();
    return recovery;
  }

  /** Uses the token and its code up, in the transaction that stores the new passkey. */
  async spend(recovery: Recovery, { storage }: LockedAccount): Promise<void> {
    if (!(await numbersOf(recovery.account, storage).end(recovery.number))) throw linkHasEnded();
    if (recovery.codeHash && !(await storage.recoveryCodes.delete([recovery.codeHash])))
      throw codeIsGone();
  }
}

function numbersOf({ id }: Account, { nonces }: PasskeyStorage): LinkNumbers {
  return new LinkNumbers(nonces, 'recovery', id);
}

function linkHasEnded(): Error {
  return tokenRefused('has been used, or the account has been recovered or locked down since');
}

function codeIsGone(): Error {
  return tokenRefused('is for a recovery code that no longer works');
}
