import { Inject, Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { toBase64Url } from '../crypto/base64.js';
import { PasskeyError, validationFailed } from '../errors/passkey.error.js';
import { EventBus } from '../events/event-bus.js';
import { passkeyEventFields } from '../events/passkey.events.js';
import { duration } from '../options/readers.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { RelyingPartyService } from '../relying-party/relying-party.service.js';
import { Database } from '../storage/typeorm/database/database.js';
import type { Passkey } from '../storage/typeorm/entities/passkey.entity.js';
import { UserService, type UserOrId } from '../users/user.service.js';
import { readImportedKey } from '../webauthn/public-key.js';
import { EnrollmentTokenService } from './enrollment-token.service.js';
import { readImportedPasskey, type ImportedPasskey } from './imported-passkey.js';
import { defaultLabel, readLabel } from './label-and-metadata.js';
import { PasskeyRepository } from './passkey.repository.js';
import { PublicKeyEncryption, type Reencryption } from './public-key-encryption.js';
import { UserHandleService } from './user-handle.service.js';

/** A passkey or its id, which may be the text of a route parameter. */
export type PasskeyOrId = { id: number } | number | string;

export function hasPasskeyId(wanted: PasskeyOrId): (passkey: Passkey) => boolean {
  const id = String(typeof wanted === 'object' ? wanted.id : wanted).trim();
  return (passkey) => String(passkey.id) === id;
}

export function passkeyNotFound(): PasskeyError {
  return new PasskeyError('passkey_not_found', 'This user has no such passkey.');
}

/**
 * Manages users' passkeys, at every relying party. It demands no step-up: guard the routes that
 * call it. Another user's passkey is `passkey_not_found`.
 */
@Injectable()
export class PasskeyService {
  /** @internal */
  constructor(
    private readonly passkeys: PasskeyRepository,
    private readonly users: UserService,
    private readonly handles: UserHandleService,
    private readonly keys: PublicKeyEncryption,
    private readonly enrollments: EnrollmentTokenService,
    private readonly relyingParties: RelyingPartyService,
    private readonly events: EventBus,
    private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /**
   * The same service, working inside a TypeORM transaction of yours. It sees what the transaction sees,
   * its changes are committed or rolled back with it, and its events wait for the commit.
   *
   * @example
   * ```ts
   * const token = await dataSource.transaction(async (manager) => {
   *   const user = await manager.save(User, { name, email });
   *   return passkeys.using(manager).createEnrollment(user);
   * });
   * ```
   */
  using(manager: EntityManager): PasskeyService {
    const database = this.database.using(manager);
    return new PasskeyService(
      this.passkeys.using(database),
      this.users.using(database),
      this.handles,
      this.keys.using(database),
      this.enrollments,
      this.relyingParties,
      this.events,
      database,
      this.settings,
    );
  }

  /** Oldest first, disabled ones too. */
  async list(user: UserOrId): Promise<Passkey[]> {
    return this.passkeys.list(this.users.idOf(user));
  }

  async rename(user: UserOrId, which: PasskeyOrId, newLabel: string): Promise<Passkey> {
    const label = readLabel(newLabel);
    if (!label) throw validationFailed({ label: ['label must not be empty'] });
    const passkey = await this.get(user, which);
    if (passkey.label === label) return passkey;
    await this.passkeys.change([passkey], { label });
    await this.announce('passkey.renamed', passkey);
    return passkey;
  }

  /** Also forgets its signature counter, or a passkey that was taken for a clone would be disabled again. */
  async enable(user: UserOrId, which: PasskeyOrId): Promise<Passkey> {
    const passkey = await this.get(user, which);
    if (passkey.enabled) return passkey;
    await this.passkeys.change([passkey], { enabled: true, counter: 0 });
    await this.announce('passkey.enabled', passkey);
    return passkey;
  }

  /** Also ends its tokens and proofs. */
  async disable(user: UserOrId, which: PasskeyOrId): Promise<Passkey> {
    const passkey = await this.get(user, which);
    await this.disableEach([passkey]);
    return passkey;
  }

  /** Also ends its tokens and proofs. */
  async remove(user: UserOrId, which: PasskeyOrId): Promise<void> {
    await this.removeEach([await this.get(user, which)]);
  }

  /** Gives the number that were still enabled. */
  async disableAll(
    user: UserOrId,
    { except = [] }: { except?: PasskeyOrId[] } = {},
  ): Promise<number> {
    return this.disableEach(await this.allBut(user, except));
  }

  /** Gives the number removed. It works by id for a user who is already deleted. */
  async removeAll(
    user: UserOrId,
    { except = [] }: { except?: PasskeyOrId[] } = {},
  ): Promise<number> {
    return this.removeEach(await this.allBut(user, except));
  }

  /** Ends all of the user's tokens and proofs. The passkeys stay. */
  async revokeSessions(user: UserOrId): Promise<void> {
    await this.passkeys.endSessions(await this.allBut(user, []));
  }

  /** A bearer for the two `register` routes, good for one passkey. It needs no step-up. */
  async createEnrollment(
    user: UserOrId,
    { ttlMs, rpId }: { ttlMs?: number; rpId?: string } = {},
  ): Promise<string> {
    return this.enrollments.issue(
      await this.users.get(user),
      this.relyingParties.idFrom(rpId),
      duration(ttlMs ?? this.settings.enrollmentTtlMs, 'ttlMs'),
    );
  }

  /** Stores a credential made elsewhere. No policy runs, and no event is sent. */
  async import(user: UserOrId, credential: ImportedPasskey): Promise<Passkey> {
    const { publicKey, ...given } = readImportedPasskey(credential, 'credential');
    const { cose, algorithm } = readImportedKey(publicKey, given.algorithm);
    const account = await this.users.get(user);
    const rpId = this.relyingParties.idFrom(given.rpId);
    const userHandle = given.userHandle
      ? toBase64Url(given.userHandle)
      : this.handles.handleOf(account.id, rpId, await this.passkeys.list(account.id));
    return this.passkeys.add(
      {
        ...given,
        userId: account.originalId,
        rpId,
        credentialId: toBase64Url(given.credentialId),
        userHandle,
        algorithm,
        label: given.label ?? defaultLabel(given.aaguid),
        attestation: { format: 'none', type: 'none', trustPath: [], trusted: false },
        createdAt: given.createdAt ?? new Date(),
      },
      cose,
    );
  }

  /** Rewrites every stored public key under the first of `encryption.keys`. */
  reencrypt(): Promise<Reencryption> {
    return this.keys.reencrypt();
  }

  private announce(
    name: `passkey.${'renamed' | 'enabled' | 'disabled' | 'removed'}`,
    passkey: Passkey,
  ): Promise<void> {
    const event = passkeyEventFields(passkey);
    return this.database.afterCommit(() => {
      this.events.emit(name, event);
    });
  }

  private async get(user: UserOrId, which: PasskeyOrId): Promise<Passkey> {
    const passkey = (await this.allBut(user, [])).find(hasPasskeyId(which));
    if (!passkey) throw passkeyNotFound();
    return passkey;
  }

  private async allBut(user: UserOrId, except: PasskeyOrId[]): Promise<Passkey[]> {
    const isSpared = except.map(hasPasskeyId);
    const all = await this.passkeys.listToChange(this.users.idOf(user));
    return all.filter((passkey) => !isSpared.some((test) => test(passkey)));
  }

  private async disableEach(passkeys: Passkey[]): Promise<number> {
    const enabled = passkeys.filter((passkey) => passkey.enabled);
    await this.passkeys.disable(enabled);
    for (const passkey of enabled) await this.announce('passkey.disabled', passkey);
    return enabled.length;
  }

  private async removeEach(passkeys: Passkey[]): Promise<number> {
    let removed = 0;
    for (const passkey of passkeys) {
      if (!(await this.passkeys.remove(passkey))) continue;
      removed += 1;
      await this.announce('passkey.removed', passkey);
    }
    return removed;
  }
}
