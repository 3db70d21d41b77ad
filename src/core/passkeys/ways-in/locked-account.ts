import type { EventBus, NoticeContext } from '../../events/event-bus.js';
import { passkeyEventFields, type PasskeyEventMap } from '../../events/passkey.events.js';
import type { PasskeyStorage, StorageTransaction } from '../../../storage/passkey-storage.js';
import type { Passkey } from '../../../storage/passkey.js';
import {
  COUNTED_PASSKEYS,
  type NewPasskey,
  type PasskeyRepository,
} from '../passkey.repository.js';
import type { AfterCommit } from './commit-checker.js';
import { effectOf, type AccountEvent } from './effects.js';
import { LinkNumbers } from './link-numbers.js';

/** What works inside the transaction that holds the lock. */
interface Parts {
  transaction: StorageTransaction;
  afterCommit: AfterCommit;
  repository: PasskeyRepository;
  events: EventBus;
  hasCodes: boolean;
  notice: NoticeContext;
}

/**
 * One user's passkeys, sessions, recovery codes and links, under the lock that `AccountLock` has taken.
 * Every event in `effects.ts` goes through this class, so that it has the same effects wherever it comes from.
 */
export class LockedAccount {
  /** @param passkeys - The user's passkeys at all relying parties. The methods keep the list up to date. */
  constructor(
    readonly userId: string,
    public passkeys: Passkey[],
    private readonly parts: Parts,
  ) {}

  get storage(): PasskeyStorage {
    return this.parts.transaction.storage;
  }

  /** The app's code joins the transaction through this. */
  get manager(): object {
    return this.parts.transaction.manager;
  }

  /** Emit every event about the change through this, so that it also comes if the COMMIT's answer is lost. */
  emitAfterCommit<Name extends keyof PasskeyEventMap>(
    name: Name,
    event: PasskeyEventMap[Name],
    notice = this.parts.notice,
  ): Promise<void> {
    return this.parts.afterCommit(() => {
      this.parts.events.emit(name, event, notice);
    });
  }

  /** The passkeys in `spared` stay enabled. Their sessions end like all others. */
  async apply(event: AccountEvent, spared: Pick<Passkey, 'id'>[] = []): Promise<void> {
    const { passkeys, sessions, codes, links = [] } = effectOf(event);
    const affected = this.passkeys.filter(({ id }) => !spared.some((other) => other.id === id));
    if (passkeys === 'disable') await this.disable(affected);
    if (passkeys === 'delete') await this.delete(affected);
    if (sessions) await this.endSessions();
    if (codes) await this.endCodes();
    for (const kind of links)
      await new LinkNumbers(this.storage.nonces, kind, this.userId).endAll();
  }

  /** `way` says how the user came to add the passkey. */
  async add(
    fields: NewPasskey,
    publicKey: Uint8Array,
    way: keyof typeof COUNTED_PASSKEYS = 'signedIn',
  ): Promise<Passkey> {
    // A recovery has its own effect on the codes.
    if (this.passkeys.length === 0 && way !== 'recovery') await this.apply('firstPasskeyAdded');
    if (way === 'recovery')
      await this.delete(this.parts.repository.surplusOf(this.passkeys, fields.rpId));
    const passkey = await this.parts.repository.add(fields, publicKey, COUNTED_PASSKEYS[way]);
    this.passkeys = [...this.passkeys, passkey];
    return passkey;
  }

  /** Without the reset of its counter, a suspected clone would be disabled again at its next use. */
  async enable(passkey: Passkey): Promise<void> {
    if (passkey.enabled) return;
    await this.parts.repository.update([passkey], { enabled: true, counter: 0 });
    await this.emitAfterCommit('passkey.enabled', passkeyEventFields(passkey));
  }

  /** Returns how many of the passkeys were enabled until now. */
  async disable(passkeys: Passkey[]): Promise<number> {
    const enabled = passkeys.filter((passkey) => passkey.enabled);
    await this.parts.repository.disable(enabled);
    for (const passkey of enabled)
      await this.emitAfterCommit('passkey.disabled', passkeyEventFields(passkey));
    return enabled.length;
  }

  /** Returns how many passkeys it deleted. */
  async remove(passkeys: Passkey[]): Promise<number> {
    const deleted = await this.delete(passkeys);
    if (this.passkeys.length === 0) await this.apply('lastPasskeyDeleted');
    return deleted;
  }

  /** A new stamp also ends the sessions that the app keeps itself, such as JWTs. */
  endSessions(): Promise<void> {
    return this.parts.repository.endSessions(this.passkeys);
  }

  /** A token that was issued for a code ends with that code. */
  private async endCodes(): Promise<void> {
    if (!this.parts.hasCodes) return;
    const { recoveryCodes } = this.storage;
    await recoveryCodes.delete((await recoveryCodes.listByUser(this.userId)).map(({ id }) => id));
  }

  private async delete(passkeys: Passkey[]): Promise<number> {
    let deleted = 0;
    for (const passkey of passkeys) {
      if (!(await this.parts.repository.remove(passkey))) continue;
      deleted += 1;
      await this.emitAfterCommit('passkey.removed', passkeyEventFields(passkey));
    }
    this.passkeys = this.passkeys.filter((passkey) => !passkeys.includes(passkey));
    return deleted;
  }
}
