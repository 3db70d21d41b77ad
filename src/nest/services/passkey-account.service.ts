import { Inject, Injectable } from '@nestjs/common';
import { HOOKS, type PasskeyHooks } from '../../core/account/passkey-hooks.js';
import { setupError } from '../../core/errors/setup-error.js';
import { integer, optional } from '../../core/options/readers.js';
import { hasPasskeyId, type PasskeyOrId } from '../../core/passkeys/pick-passkey.js';
import { AccountLock } from '../../core/passkeys/ways-in/account-lock.js';
import type { LockedAccount } from '../../core/passkeys/ways-in/locked-account.js';
import { OtherUserData } from '../../core/passkeys/ways-in/other-user-data.js';
import {
  SessionListService,
  type PasskeySessionInfo,
} from '../../core/sessions/session-list.service.js';
import type { Account, UserOrId } from '../../core/users/account.js';
import { UserService } from '../../core/users/user.service.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import { exportPasskey, exportSession, type PasskeyAccountExport } from './account-export.js';
import { PasskeyService } from './passkey.service.js';

/** A feature provides this if it sends mails after their request has been answered. */
export abstract class PendingMails {
  abstract finished(): Promise<void>;
}

/** The options of `PasskeyService.createEnrollment`. */
type EnrollmentOptions = Parameters<PasskeyService['createEnrollment']>[1];

/** An enrollment token, and the options with which it was made. */
export type Invitation = EnrollmentOptions & { token: string };

/** A feature provides this. It knows the page that takes an enrollment token, and the mail. */
export abstract class Invitations {
  abstract linkFor(invitation: Invitation): string;
  /** If `storage` works in a transaction, the mail goes out after the commit. */
  abstract mail(invitation: Invitation, to: Account, storage: PasskeyStorage): Promise<void>;
}

/**
 * Manages users' sessions, recovery codes and links, at every relying party. It does not check who is calling,
 * so guard the routes that use it.
 *
 * @example
 * ```ts
 * const [newest] = await accounts.listSessions(user);
 * if (newest) await accounts.endSession(user, newest.id);
 * ```
 */
@Injectable()
export class PasskeyAccountService {
  /** @internal */
  constructor(
    private readonly users: UserService,
    private readonly sessions: SessionListService,
    private readonly storage: PasskeyStorage,
    private readonly lock: AccountLock,
    private readonly otherData: OtherUserData,
    private readonly passkeys: PasskeyService,
    private readonly invitations: Invitations,
    @Inject(HOOKS) private readonly hooks: PasskeyHooks,
    private readonly mails?: PendingMails,
  ) {}

  /** The same service, working inside a transaction of yours, as `PasskeyService.using` does. */
  using(manager: object): PasskeyAccountService {
    const storage = this.storage.using(manager);
    const { users, sessions, lock, otherData, passkeys, invitations, mails, hooks } = this;
    return new PasskeyAccountService(
      users.using(storage),
      sessions.using({ storage, manager }),
      storage,
      lock.using({ storage, manager }),
      otherData,
      passkeys.using(manager),
      invitations,
      hooks,
      mails,
    );
  }

  /**
   * Puts everyone out of the account, in one transaction. It disables the passkeys, apart from those in `except`,
   * and ends all sessions, recovery codes and links. It leaves the email and your own login, such as a password,
   * as they are.
   *
   * @example
   * ```ts
   * await accounts.lockDown(user);
   * const token = await passkeys.createEnrollment(user); // the owner's way back in
   * ```
   */
  async lockDown(user: UserOrId, { except = [] }: { except?: PasskeyOrId[] } = {}): Promise<void> {
    await this.lock.run(this.users.idOf(user), async (account) => {
      const spared = except.flatMap((which) => account.passkeys.filter(hasPasskeyId(which)));
      await account.apply('lockDown', spared);
      const { userId, manager } = account;
      await this.hooks.duringLockDown?.({ userId, manager, by: 'app' });
    });
  }

  /**
   * Deletes what the module holds for a user, in one transaction, and ends their links. Call it after you
   * delete or soft-delete a user, or in the same transaction. Nothing that the module has issued then counts for a new user with
   * the same id. No notice is mailed.
   */
  async erase(user: UserOrId): Promise<void> {
    const userId = this.users.idOf(user);
    const eraseAll = async (account: LockedAccount) => {
      await account.apply('erase');
      await this.otherData.erase(userId, account.storage);
    };
    await this.lock.run(userId, eraseAll, { isSilent: true });
    await this.storage.afterCommit(() => this.sessions.eraseThoseOfApp(userId));
  }

  /** Returns what the module holds about a user, for an answer to their request for their data. */
  async export(user: UserOrId): Promise<PasskeyAccountExport> {
    const userId = this.users.idOf(user);
    const sessions = this.sessions.canList ? await this.sessions.list(userId) : [];
    const hasCodes = await this.lock.codeTable.mayHaveCodes();
    return {
      userId,
      passkeys: (await this.passkeys.list(userId)).map(exportPasskey),
      sessions: sessions.map(exportSession),
      ...(hasCodes && { recoveryCodesLeft: await this.countRecoveryCodes(userId) }),
      ...(await this.otherData.export(userId, this.storage)),
    };
  }

  /**
   * Makes an enrollment token, as `PasskeyService.createEnrollment` does, and returns the whole link to the page on
   * which the user adds a passkey. It needs the option `pages` or `enrollUrl`.
   */
  async enrollmentLink(user: UserOrId, options: EnrollmentOptions = {}): Promise<string> {
    const token = await this.passkeys.createEnrollment(user, options);
    return this.invitations.linkFor({ ...options, token });
  }

  /**
   * Mails the user the link of `enrollmentLink`, and rejects if your mailer fails. Inside a transaction of yours, it
   * resolves at once, and the mail goes out after the commit.
   *
   * @example
   * ```ts
   * await accounts.invite(user, { ttlMs: 7 * 24 * 3_600_000, login: true });
   * ```
   */
  async invite(user: UserOrId, options: EnrollmentOptions = {}): Promise<void> {
    const token = await this.passkeys.createEnrollment(user, options);
    // The address is read after the token is made. If it changes in between, the old one must not get a valid link.
    await this.invitations.mail({ ...options, token }, await this.users.get(user), this.storage);
  }

  /** Ends the enrollment and recovery links that the user has been given so far. Later ones work. */
  async revokeEnrollments(user: UserOrId): Promise<void> {
    await this.lock.run(this.users.idOf(user), (account) => account.apply('revokeEnrollments'));
  }

  /** Returns the user's sessions and trusted devices, newest first. A user can make any number, so set `limit`. */
  async listSessions(
    user: UserOrId,
    { limit }: { limit?: number } = {},
  ): Promise<PasskeySessionInfo[]> {
    return this.sessions.list(this.users.idOf(user), {
      limit: optional(integer(1, 10_000, 'sessions'))(limit, 'limit'),
    });
  }

  /** Ends a session or a trusted device. One of another user is refused with `session_not_found`. */
  async endSession(user: UserOrId, id: string): Promise<void> {
    await this.sessions.end(this.users.idOf(user), id);
  }

  /**
   * Ends the user's sessions, trusted devices and proofs, apart from those whose ids are in `except`. With
   * `sessionFromLogin`, it can spare none.
   */
  async endSessions(user: UserOrId, { except = [] }: { except?: string[] } = {}): Promise<void> {
    await this.sessions.endAllExcept(this.users.idOf(user), except);
  }

  /** Returns how many of the user's recovery codes still work. */
  async countRecoveryCodes(user: UserOrId): Promise<number> {
    return (await this.listCodes(user)).length;
  }

  /** Makes the user's recovery codes stop working. You can pass the id of a user whom you have deleted. */
  async removeRecoveryCodes(user: UserOrId): Promise<void> {
    // It takes no lock, so an app can call it without `using` from a transaction that holds the account's lock.
    await this.storage.recoveryCodes.delete((await this.listCodes(user)).map(({ id }) => id));
  }

  /**
   * Resolves when the mails that requests have caused so far are sent, or have failed. It never rejects. Hand it to the
   * `waitUntil` of a platform that freezes the process after each response.
   */
  async whenMailsAreSent(): Promise<void> {
    await this.mails?.finished();
  }

  private listCodes(user: UserOrId): Promise<{ id: string }[]> {
    if (!this.lock.codeTable.isOn)
      throw setupError('this call needs the option recovery: { codes: true }.');
    return this.storage.recoveryCodes.listByUser(this.users.idOf(user));
  }
}
