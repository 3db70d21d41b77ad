import { Inject, Injectable } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import type { RelyingParty } from '../options/relying-party-options.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import { pickPasskey } from '../passkeys/pick-passkey.js';
import { AccountLock } from '../passkeys/ways-in/account-lock.js';
import type { LockedAccount } from '../passkeys/ways-in/locked-account.js';
import type { SignedInUser } from '../sessions/authentication-result.js';
import type { Passkey } from '../../storage/passkey.js';
import { notesOf } from '../../storage/passkey-notes.js';
import { assertStillSignedIn } from './still-signed-in.js';

type UserAtSite = SignedInUser & { relyingParty: RelyingParty };

/**
 * Makes the changes that signed-in users ask for through the routes. Unlike `PasskeyService`, which does as
 * the app says, it keeps a user from removing their last way in.
 */
@Injectable()
export class OwnPasskeysService {
  constructor(
    private readonly lock: AccountLock,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  setEnabled(user: UserAtSite, which: Passkey, enabled: boolean): Promise<Passkey> {
    return this.change(user, which, async (account, passkey) => {
      if (!enabled) this.assertNotLast(passkey, account);
      await (enabled ? account.enable(passkey) : account.disable([passkey]));
    });
  }

  async remove(user: UserAtSite, which: Passkey): Promise<void> {
    await this.change(user, which, async (account, passkey) => {
      this.assertNotLast(passkey, account);
      await account.remove([passkey]);
    });
  }

  /** Runs `work` while the account is locked, if the user is still signed in and the passkey is still theirs. */
  change(
    user: UserAtSite,
    which: Passkey,
    work: (account: LockedAccount, passkey: Passkey) => Promise<void>,
  ): Promise<Passkey> {
    return this.whileSignedIn(user, async (account) => {
      const passkey = pickPasskey(account.passkeys, which);
      await work(account, passkey);
      return passkey;
    });
  }

  /**
   * Like `change`, for a change to the whole account. It refuses a user who has passkeys elsewhere. Otherwise whoever
   * has a passkey at one of the app's sites could take the account away from its owner at another.
   */
  changeAccount(user: UserAtSite, work: (account: LockedAccount) => Promise<void>): Promise<void> {
    return this.whileSignedIn(user, (account) => {
      if (account.passkeys.some(({ enabled, rpId }) => enabled && rpId !== user.relyingParty.id))
        throw new PasskeyError(
          'passkeys_elsewhere',
          'This user has an enabled passkey at another relying party; delete or disable it there first.',
        );
      return work(account);
    });
  }

  private whileSignedIn<T>(
    user: UserAtSite,
    work: (account: LockedAccount) => Promise<T>,
  ): Promise<T> {
    const checkAndWork = async (account: LockedAccount) => {
      await assertStillSignedIn(user, account);
      return work(account);
    };
    return this.lock.run(user.account.id, checkAndWork, { relyingParty: user.relyingParty });
  }

  private assertNotLast(toLose: Passkey, { passkeys }: LockedAccount): void {
    if (!toLose.enabled || !this.staticOptions.needs.lastPasskey) return;
    const canSignInInstead = (other: Passkey) =>
      other !== toLose &&
      other.enabled &&
      other.rpId === toLose.rpId &&
      (other.uvInitialized || this.settings.userVerification !== 'required') &&
      !mayHaveOverwritten(toLose, other);
    if (passkeys.some(canSignInInstead)) return;
    throw new PasskeyError(
      'last_passkey',
      'This is the last passkey that is known to sign in; add another first.',
    );
  }
}

/**
 * In version 0.2.0, a recovery by mail gave its passkey the user handle of the older ones, so the device may
 * have overwritten one of those. A later use shows that it has not.
 */
function mayHaveOverwritten(newer: Passkey, older: Passkey): boolean {
  return (
    notesOf(newer).mailedTo !== undefined &&
    newer.userHandle === older.userHandle &&
    newer.ordinal > older.ordinal &&
    (older.lastUsedAt ?? older.createdAt) <= newer.createdAt
  );
}
