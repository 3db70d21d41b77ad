import { Inject, Injectable } from '@nestjs/common';
import { validationFailed } from '../errors/passkey.error.js';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import { duration, flag } from '../options/readers.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { RelyingPartyService } from '../relying-party/relying-party.service.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import type { Passkey } from '../storage/passkey.js';
import type { UserOrId } from '../users/account.js';
import { UserService } from '../users/user.service.js';
import { EnrollmentTokenService } from './enrollment-token.service.js';
import { BulkImport } from './importing/bulk-import.js';
import type { ImportEntry, ImportOptions, ImportResult } from './importing/bulk-import.types.js';
import { ImportWarnings } from './importing/import-warnings.js';
import { PasskeyImporter } from './importing/passkey-importer.js';
import type { ImportedPasskey } from './imported-passkey.js';
import { readLabel } from './label-and-metadata.js';
import { passkeyNotFound } from './passkey-errors.js';
import { PasskeyRepository, type Reencryption } from './passkey.repository.js';
import { UserHandleService } from './user-handle.service.js';

/** A passkey or its id. The id may be a string, such as a route parameter. */
export type PasskeyOrId = { id: number } | number | string;

/** Returns a function that tells whether a passkey is the wanted one. */
export function hasPasskeyId(wanted: PasskeyOrId): (passkey: Passkey) => boolean {
  const id = String(typeof wanted === 'object' ? wanted.id : wanted).trim();
  return (passkey) => String(passkey.id) === id;
}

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
      this.enrollments,
      this.relyingParties,
      this.events,
      this.settings,
    );
    service.importWarnings = this.importWarnings;
    return service;
  }

  /** Returns the user's passkeys, oldest first. Disabled ones are included. */
  async list(user: UserOrId): Promise<Passkey[]> {
    return this.passkeys.list(this.users.idOf(user));
  }

  /** Changes the passkey's label. The label must have 1 to 255 characters. */
  async rename(user: UserOrId, which: PasskeyOrId, newLabel: string): Promise<Passkey> {
    const label = readLabel(newLabel);
    if (!label) throw validationFailed({ label: ['label must not be empty'] });
    const passkey = await this.get(user, which);
    if (passkey.label === label) return passkey;
    await this.passkeys.update([passkey], { label });
    await this.emitAfterCommit('passkey.renamed', passkey);
    return passkey;
  }

  /**
   * Lets a disabled passkey sign in again. It also resets the signature counter. Without that, a passkey that
   * was disabled as a suspected clone would be disabled again at its next use.
   */
  async enable(user: UserOrId, which: PasskeyOrId): Promise<Passkey> {
    const passkey = await this.get(user, which);
    if (passkey.enabled) return passkey;
    await this.passkeys.update([passkey], { enabled: true, counter: 0 });
    await this.emitAfterCommit('passkey.enabled', passkey);
    return passkey;
  }

  /** Stops the passkey from signing in, and ends its tokens and proofs. */
  async disable(user: UserOrId, which: PasskeyOrId): Promise<Passkey> {
    const passkey = await this.get(user, which);
    await this.disableEach([passkey]);
    return passkey;
  }

  /** Deletes the passkey, and ends its tokens and proofs. */
  async remove(user: UserOrId, which: PasskeyOrId): Promise<void> {
    await this.removeEach([await this.get(user, which)]);
  }

  /** Disables the user's passkeys, apart from those in `except`. Returns the number that it disabled. */
  async disableAll(
    user: UserOrId,
    { except = [] }: { except?: PasskeyOrId[] } = {},
  ): Promise<number> {
    return this.disableEach(await this.listToChange(user, except));
  }

  /**
   * Deletes the user's passkeys, apart from those in `except`. Returns the number that it deleted. You can
   * pass the id of a user whom you have already deleted.
   */
  async removeAll(
    user: UserOrId,
    { except = [] }: { except?: PasskeyOrId[] } = {},
  ): Promise<number> {
    return this.removeEach(await this.listToChange(user, except));
  }

  /**
   * Ends all of the user's tokens and proofs. Their passkeys keep working, and so does a login of your own.
   */
  async revokeSessions(user: UserOrId): Promise<void> {
    await this.passkeys.endSessions(await this.listToChange(user));
  }

  /**
   * Makes an enrollment token, with which its holder can add one passkey to this user without signing in. The
   * client sends it as the bearer token of the two `register` routes. Give it only to that user, say by mail.
   *
   * With `login`, the client may also ask `/register` to sign the user in.
   */
  async createEnrollment(
    user: UserOrId,
    { ttlMs, rpId, login = false }: { ttlMs?: number; rpId?: string; login?: boolean } = {},
  ): Promise<string> {
    return this.enrollments.issue(
      await this.users.get(user),
      this.relyingParties.resolveRpId(rpId),
      duration(ttlMs ?? this.settings.enrollmentTtlMs, 'ttlMs'),
      flag(login, 'login'),
    );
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
    return importer.store(await this.users.get(user), checked);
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
    const { passkeys, userHandles, relyingParties, importWarnings } = this;
    return new PasskeyImporter(passkeys, userHandles, relyingParties, importWarnings);
  }

  private emitAfterCommit(
    name: `passkey.${'renamed' | 'enabled' | 'disabled' | 'removed'}`,
    passkey: Passkey,
  ): Promise<void> {
    const event = passkeyEventFields(passkey);
    return this.storage.afterCommit(() => {
      this.events.emit(name, event);
    });
  }

  private async get(user: UserOrId, which: PasskeyOrId): Promise<Passkey> {
    const passkey = (await this.listToChange(user)).find(hasPasskeyId(which));
    if (!passkey) throw passkeyNotFound();
    return passkey;
  }

  private async listToChange(user: UserOrId, except: PasskeyOrId[] = []): Promise<Passkey[]> {
    const exceptions = except.map(hasPasskeyId);
    const passkeys = await this.passkeys.listLatest(this.users.idOf(user));
    return passkeys.filter((passkey) => !exceptions.some((matches) => matches(passkey)));
  }

  private async disableEach(passkeys: Passkey[]): Promise<number> {
    const enabled = passkeys.filter((passkey) => passkey.enabled);
    await this.passkeys.disable(enabled);
    for (const passkey of enabled) await this.emitAfterCommit('passkey.disabled', passkey);
    return enabled.length;
  }

  private async removeEach(passkeys: Passkey[]): Promise<number> {
    let removed = 0;
    for (const passkey of passkeys) {
      if (!(await this.passkeys.remove(passkey))) continue;
      removed += 1;
      await this.emitAfterCommit('passkey.removed', passkey);
    }
    return removed;
  }
}
