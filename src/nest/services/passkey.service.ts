import { Inject, Injectable } from '@nestjs/common';
import { EventBus } from '../../core/events/event-bus.js';
import { passkeyEventFields } from '../../core/events/passkey.events.js';
import { TokenVerifier } from '../guard/token-verifier.js';
import type { PasskeySession } from '../../core/options/passkey-session.js';
import { duration, flag } from '../../core/options/readers.js';
import { SETTINGS, type Settings } from '../../core/options/settings.js';
import {
  ENROLLMENT,
  EnrollmentTokenService,
} from '../../core/passkeys/enrollment-token.service.js';
import type { ImportedPasskey } from '../../core/passkeys/importing/imported-passkey.js';
import { BulkImport } from '../../core/passkeys/importing/bulk-import.js';
import type {
  ImportEntry,
  ImportOptions,
  ImportResult,
} from '../../core/passkeys/importing/bulk-import.types.js';
import { ImportWarnings } from '../../core/passkeys/importing/import-warnings.js';
import { PasskeyImporter } from '../../core/passkeys/importing/passkey-importer.js';
import { readNewLabel } from '../../core/passkeys/label-and-metadata.js';
import { PasskeyRepository, type Reencryption } from '../../core/passkeys/passkey.repository.js';
import { hasPasskeyId, pickPasskey, type PasskeyOrId } from '../../core/passkeys/pick-passkey.js';
import { UserHandleService } from '../../core/passkeys/user-handle.service.js';
import { AccountLock } from '../../core/passkeys/ways-in/account-lock.js';
import type { LockedAccount } from '../../core/passkeys/ways-in/locked-account.js';
import { RelyingPartyService } from '../../core/relying-party/relying-party.service.js';
import { checkAppSession, isWholeSession } from '../../core/sessions/token-validator.js';
import { hideInternals, type Passkey } from '../../storage/passkey.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import type { UserOrId } from '../../core/users/account.js';
import { UserService } from '../../core/users/user.service.js';

/**
 * Manages users' passkeys, at every relying party. It does not check who is calling, so guard the routes that
 * use it. A passkey that belongs to another user is refused with `passkey_not_found`.
 *
 * @example
 * ```ts
 * // Help a user who has lost their device.
 * await passkeys.disableAll(user);
 * const token = await passkeys.createEnrollment(user);
 * ```
 */
@Injectable()
export class PasskeyService {
  private importWarnings = new ImportWarnings();

  /** @internal */
  constructor(
    private readonly storage: PasskeyStorage,
    private readonly passkeys: PasskeyRepository,
    private readonly users: UserService,
    private readonly userHandles: UserHandleService,
    private readonly enrollments: EnrollmentTokenService,
    private readonly relyingParties: RelyingPartyService,
    private readonly lock: AccountLock,
    private readonly tokenVerifier: TokenVerifier,
    private readonly events: EventBus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /**
   * The same service, working inside a transaction of yours. It sees what the transaction sees, its changes
   * are committed or rolled back with the transaction, and its events wait for the commit. `manager` is
   * TypeORM's `EntityManager` or, with another storage, the `manager` of `PasskeyStorage.transaction`.
   *
   * @example
   * ```ts
   * const token = await dataSource.transaction(async (manager) => {
   *   const user = await manager.save(User, { name, email });
   *   return passkeys.using(manager).createEnrollment(user);
   * });
   * ```
   */
  using(manager: object): PasskeyService {
    const storage = this.storage.using(manager);
    const service = new PasskeyService(
      storage,
      this.passkeys.using(storage),
      this.users.using(storage),
      this.userHandles,
      this.enrollments.using(storage),
      this.relyingParties,
      this.lock.using({ storage, manager }),
      this.tokenVerifier,
      this.events,
      this.settings,
    );
    service.importWarnings = this.importWarnings;
    return service;
  }

  /** Returns the user's passkeys, oldest first. Disabled ones are included. */
  async list(user: UserOrId): Promise<Passkey[]> {
    return (await this.passkeys.list(this.users.idOf(user))).map(hideInternals);
  }

  /** Changes the passkey's label. The label must have 1 to 255 characters. */
  async rename(user: UserOrId, which: PasskeyOrId, newLabel: string): Promise<Passkey> {
    const label = readNewLabel(newLabel);
    // A label opens nothing, so this takes no lock. In a cluster, that would often lose against the logins.
    const passkey = pickPasskey(await this.passkeys.listLatest(this.users.idOf(user)), which);
    if (passkey.label !== label) {
      await this.passkeys.update([passkey], { label });
      const event = passkeyEventFields(passkey);
      await this.storage.afterCommit(() => {
        this.events.emit('passkey.renamed', event);
      });
    }
    return hideInternals(passkey);
  }

  /**
   * Lets a disabled passkey sign in again. It also resets the signature counter. Without that, a passkey that
   * was disabled as a suspected clone would be disabled again at its next use.
   */
  async enable(user: UserOrId, which: PasskeyOrId): Promise<Passkey> {
    return this.changeOne(user, which, (account, passkey) => account.enable(passkey));
  }

  /** Stops the passkey from signing in, and ends its tokens and proofs. */
  async disable(user: UserOrId, which: PasskeyOrId): Promise<Passkey> {
    return this.changeOne(user, which, (account, passkey) => account.disable([passkey]));
  }

  /** Deletes the passkey, and ends its tokens and proofs. With the user's last one, their recovery codes end too. */
  async remove(user: UserOrId, which: PasskeyOrId): Promise<void> {
    await this.changeOne(user, which, (account, passkey) => account.remove([passkey]));
  }

  /** Disables the user's passkeys, apart from those in `except`. Returns the number that it disabled. */
  async disableAll(
    user: UserOrId,
    { except = [] }: { except?: PasskeyOrId[] } = {},
  ): Promise<number> {
    return this.changeAll(user, except, (account, passkeys) => account.disable(passkeys));
  }

  /**
   * Deletes the user's passkeys, apart from those in `except`. Returns the number that it deleted. If none is
   * left, the recovery codes end too. For a user whom you delete, call `PasskeyAccountService.erase` instead.
   */
  async removeAll(
    user: UserOrId,
    { except = [] }: { except?: PasskeyOrId[] } = {},
  ): Promise<number> {
    return this.changeAll(user, except, (account, passkeys) => account.remove(passkeys));
  }

  /**
   * Ends all of the user's tokens and proofs. Their passkeys keep working, and so does a login of your own
   * that carries no passkey session.
   */
  async revokeSessions(user: UserOrId): Promise<void> {
    await this.changeAll(user, [], (account) => account.endSessions().then(() => 0));
  }

  /**
   * Tells whether a login of yours that carries this session may go on. Call it before you refresh that login.
   * It is false once the passkey is deleted or disabled, the user's sessions are ended, or the user is gone or
   * inactive. It ignores `expiresAt`, because your login may last longer than the passkey counts as shown.
   *
   * @example
   * ```ts
   * if (claims.passkey && !(await passkeys.isSessionValid(claims.passkey))) throw new UnauthorizedException();
   * ```
   */
  async isSessionValid(session: PasskeySession): Promise<boolean> {
    if (!isWholeSession(session)) return false;
    const checked = await checkAppSession(session, this.passkeys, this.users);
    return !!checked && (await this.settings.isActive(checked.account.user));
  }

  /**
   * Checks a bearer token as `PasskeyGuard` does, for a service that gets messages and no HTTP requests. It
   * returns undefined if the guard would refuse the token. It takes no proof, and never runs in a transaction
   * of yours. If `relyingParty` is a function, pass the `rpId` of the site that got the request.
   *
   * @example
   * ```ts
   * const login = await passkeys.verifyToken<User>(message.token);
   * if (!login) throw new RpcException('Sign in first.');
   * ```
   */
  // The caller names the type of their user, as with `checkConnection`.
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
  async verifyToken<User extends object = object>(
    token: string | undefined,
    { rpId }: { rpId?: string } = {},
  ): Promise<{ user: User; session: PasskeySession } | undefined> {
    const verified = await this.tokenVerifier.verify(token, rpId);
    return verified && { user: verified.user as User, session: verified.session };
  }

  /**
   * Makes an enrollment token, with which its holder can add one passkey to this user without signing in. The
   * client sends it as the bearer token of the two `register` routes. Give it only to that user, say by mail.
   *
   * With `login`, the client may also ask `/register` to sign the user in. To cancel the token, call
   * `PasskeyAccountService.revokeEnrollments`.
   */
  async createEnrollment(
    user: UserOrId,
    { ttlMs, rpId, login = false }: { ttlMs?: number; rpId?: string; login?: boolean } = {},
  ): Promise<string> {
    const account = await this.users.get(user);
    const site = this.relyingParties.resolveRpId(rpId);
    const lifetime = duration(ttlMs ?? this.settings.enrollmentTtlMs, 'ttlMs');
    const mayLogIn = flag(login, 'login');
    const content = { ...(await this.enrollments.ownerFields(account, 'enrollment')), mayLogIn };
    return this.enrollments.issue(ENROLLMENT, content, site, lifetime);
  }

  /**
   * Stores a passkey that another system registered. No policy runs, and no event is sent.
   *
   * @example
   * ```ts
   * await passkeys.import(user, {
   *   credentialId: row.credential_id,
   *   publicKey: row.public_key,
   *   userHandle: row.user_handle,
   *   uvInitialized: true,
   * });
   * ```
   */
  async import(user: UserOrId, credential: ImportedPasskey): Promise<Passkey> {
    const importer = this.importer();
    const checked = importer.check(credential, 'credential');
    return hideInternals(await importer.store(await this.users.get(user), checked));
  }

  /**
   * Imports many passkeys, one after the other, without holding them in memory. An entry that cannot be
   * imported is listed in `failed`, and a passkey that its user already has is skipped. If the database or
   * `entries` fails, the promise rejects. What was imported until then stays, so call it again to go on.
   *
   * @example
   * ```ts
   * import { fromBetterAuth } from 'nestjs-passkey/import';
   *
   * const { imported, skipped, failed } = await passkeys.importAll(rows, { convert: fromBetterAuth });
   * ```
   */
  importAll<Row>(
    rows: Iterable<Row> | AsyncIterable<Row>,
    options: ImportOptions & {
      /**
       * Turns one row into an entry. If it throws, that row is listed in `failed` and the import goes on. It
       * must not be async.
       */
      convert: (row: Row) => ImportEntry;
    },
  ): Promise<ImportResult>;
  /** The same, for entries that need no converting. */
  importAll(
    entries: Iterable<ImportEntry> | AsyncIterable<ImportEntry>,
    options?: ImportOptions,
  ): Promise<ImportResult>;
  async importAll(
    rows: Iterable<unknown> | AsyncIterable<unknown>,
    options: ImportOptions = {},
  ): Promise<ImportResult> {
    return new BulkImport(this.importer(), this.passkeys, this.users, options).run(rows);
  }

  /**
   * Encrypts every stored public key with the first of `encryption.keys`. Users can sign in while it runs.
   */
  reencrypt(): Promise<Reencryption> {
    return this.passkeys.reencrypt();
  }

  private importer(): PasskeyImporter {
    const { passkeys, lock, userHandles, relyingParties, importWarnings } = this;
    return new PasskeyImporter(passkeys, lock, userHandles, relyingParties, importWarnings);
  }

  // These two look before they take the lock. An id that the database cannot hold, such as text for a numeric
  // column, then finds nothing. Inside a transaction, PostgreSQL would fail instead.

  private async changeOne(
    user: UserOrId,
    which: PasskeyOrId,
    change: (account: LockedAccount, passkey: Passkey) => Promise<unknown>,
  ): Promise<Passkey> {
    const userId = this.users.idOf(user);
    pickPasskey(await this.passkeys.listLatest(userId), which);
    return this.lock.run(userId, async (account) => {
      const passkey = pickPasskey(account.passkeys, which);
      await change(account, passkey);
      return hideInternals(passkey);
    });
  }

  private async changeAll(
    user: UserOrId,
    except: PasskeyOrId[],
    change: (account: LockedAccount, passkeys: Passkey[]) => Promise<number>,
  ): Promise<number> {
    const userId = this.users.idOf(user);
    const hasAnything =
      (await this.passkeys.listLatest(userId)).length > 0 ||
      ((await this.lock.codeTable.mayHaveCodes()) &&
        (await this.storage.recoveryCodes.listByUser(userId)).length > 0);
    if (!hasAnything) return 0;
    const isExcepted = (passkey: Passkey) => except.some((which) => hasPasskeyId(which)(passkey));
    return this.lock.run(userId, (account) =>
      change(
        account,
        account.passkeys.filter((passkey) => !isExcepted(passkey)),
      ),
    );
  }
}
