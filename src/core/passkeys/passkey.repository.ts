import { randomBytes } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { digest } from '../crypto/digest.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { setupError } from '../errors/setup-error.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { Passkey } from '../../storage/passkey.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import type {
  CounterUpdate,
  FoundPasskey,
  PasskeyChanges,
  PasskeyRecord,
  PasskeyUse,
} from '../../storage/passkey.store.js';
import { userIsGone } from '../users/account.js';
import { PublicKeyEncryption } from './public-key-encryption.js';

export type NewPasskey = Omit<PasskeyRecord, 'id' | 'ordinal' | 'credentialHash' | 'stamp'>;

export type PasskeyFilter = (passkey: Passkey) => boolean;

/**
 * Which of a user's passkeys count against `maxPasskeys`, and go into `excludeCredentials`. That depends on
 * how the user came to add a passkey.
 */
export const COUNTED_PASSKEYS = {
  signedIn: () => true,
  // The user may be unable to sign in and delete a disabled passkey.
  enrollment: (passkey) => passkey.enabled,
  // The user cannot sign in at all, and whoever took the account may have filled the list.
  recovery: () => false,
} satisfies Record<string, PasskeyFilter>;

/** What `PasskeyService.reencrypt` did. */
export interface Reencryption {
  /** How many public keys it wrote again. */
  rewritten: number;
  /** The ids of the passkeys that none of the keys can decrypt. They are left as they are. */
  unreadable: number[];
}

/** Recoveries may take a user this far beyond `maxPasskeys`. */
const MAX_EXTRA_PASSKEYS = 100;

/** `add` tries up to `maxPasskeys` plus this many times, because parallel inserts can collide. */
const SPARE_ATTEMPTS = 10;

/**
 * Reads and writes passkeys for the rest of the module. It adds what a store need not know: the `maxPasskeys`
 * limit, stamps, the encryption of public keys, and the public `Passkey` class.
 */
@Injectable()
export class PasskeyRepository {
  constructor(
    private readonly storage: PasskeyStorage,
    private readonly encryption: PublicKeyEncryption,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** The same repository, for the app's transaction in which `storage` works. */
  using(storage: PasskeyStorage): PasskeyRepository {
    return new PasskeyRepository(storage, this.encryption, this.settings);
  }

  /** The passkeys of these users at all relying parties, oldest first. */
  async list(...userIds: string[]): Promise<Passkey[]> {
    return ownedBy(await this.storage.passkeys.listByUsers(userIds), userIds);
  }

  /** Like `list`, for a caller that goes on to change the passkeys. See `ReadOptions.latest`. */
  async listLatest(userId: string): Promise<Passkey[]> {
    return ownedBy(await this.storage.passkeys.listByUsers([userId], { latest: true }), [userId]);
  }

  async findById(id: number): Promise<FoundPasskey<Passkey> | undefined> {
    const found = await this.storage.passkeys.findById(id);
    return found && { passkey: toPasskey(found.passkey), owner: found.owner };
  }

  async findByCredential(
    rpId: string,
    credentialId: string,
  ): Promise<(FoundPasskey<Passkey> & { publicKey: Uint8Array }) | undefined> {
    const found = await this.storage.passkeys.findByCredential(digest(rpId, credentialId));
    if (!found) return undefined;
    const publicKey = this.encryption.decode(found.passkey);
    // This must not be a `PasskeyError`. The passkey exists, and the browser must not delete it.
    if (typeof publicKey === 'string')
      throw setupError(`the public key of passkey ${found.passkey.id} ${publicKey}.`);
    const passkey = Object.assign(toPasskey(found.passkey), { publicKey: undefined });
    return { passkey, owner: found.owner, publicKey };
  }

  /** Whether any user has this credential. */
  hasCredential(rpId: string, credentialId: string): Promise<boolean> {
    return this.storage.passkeys.hasCredential(digest(rpId, credentialId));
  }

  /** `counted` are those passkeys of one user that count against `maxPasskeys`. */
  assertBelowLimit(counted: Pick<Passkey, 'rpId'>[], rpId: string): void {
    const { maxPasskeys } = this.settings;
    if (counted.filter((passkey) => passkey.rpId === rpId).length >= maxPasskeys) {
      throw new PasskeyError(
        'too_many_passkeys',
        `A user may have ${maxPasskeys} passkeys; delete one first.`,
      );
    }
  }

  /**
   * Stores a new passkey. Parallel calls for one user cannot exceed `maxPasskeys` together: they pick the
   * same ordinal, so the store accepts only one of them, and the others count again.
   *
   * @param isCounted - Tells which of the user's passkeys count against `maxPasskeys`.
   * @see https://www.w3.org/TR/webauthn-3/#sctn-registering-a-new-credential (steps 26 and 29)
   */
  async add(
    fields: NewPasskey,
    publicKey: Uint8Array,
    isCounted: PasskeyFilter = COUNTED_PASSKEYS.signedIn,
  ): Promise<Passkey> {
    const store = this.storage.passkeys;
    const userId = String(fields.userId);
    const credentialHash = digest(fields.rpId, fields.credentialId);
    for (let attempt = 0; attempt < this.settings.maxPasskeys + SPARE_ATTEMPTS; attempt++) {
      const readOptions = { latest: attempt > 0 };
      if (await store.hasCredential(credentialHash, readOptions)) throw credentialExists();
      const existing = await store.listByUsers([userId], readOptions);
      this.assertBelowLimit(ownedBy(existing, [userId]).filter(isCounted), fields.rpId);
      const outcome = await store.insert({
        ...fields,
        ordinal: Math.max(0, ...existing.map(({ ordinal }) => ordinal)) + 1,
        credentialHash,
        stamp: newStamp(),
        publicKey: this.encryption.encode(publicKey, fields),
      });
      if (outcome === 'owner gone') throw userIsGone();
      if (outcome !== 'duplicate') return toPasskey(outcome);
    }
    throw setupError('the database keeps refusing a new passkey as a duplicate.');
  }

  /** Which of a user's passkeys at one site must make room for that of a recovery: disabled ones first, then the oldest. */
  surplusOf(passkeys: Passkey[], rpId: string): Passkey[] {
    return passkeys
      .filter((passkey) => passkey.rpId === rpId)
      .sort((a, b) => Number(b.enabled) - Number(a.enabled) || b.ordinal - a.ordinal)
      .slice(this.settings.maxPasskeys + MAX_EXTRA_PASSKEYS - 1);
  }

  /** Returns false if the store refuses the use. `PasskeyStore.recordUse` says when it does. */
  async recordUse(
    passkey: Passkey,
    use: PasskeyUse,
    counterUpdate?: CounterUpdate,
  ): Promise<boolean> {
    if (!(await this.storage.passkeys.recordUse(passkey.id, use, counterUpdate))) return false;
    Object.assign(passkey, use, counterUpdate && { counter: counterUpdate.counter });
    return true;
  }

  /** Stores the changes, and also makes them on the given objects. */
  async update(passkeys: Passkey[], changes: PasskeyChanges): Promise<void> {
    await this.storage.passkeys.update(
      passkeys.map(({ id }) => id),
      changes,
    );
    for (const passkey of passkeys) Object.assign(passkey, changes);
  }

  /**
   * Also sets a new stamp, so that the old tokens and proofs stay invalid even if the passkeys are enabled
   * again.
   */
  disable(passkeys: Passkey[]): Promise<void> {
    return this.update(passkeys, { enabled: false, stamp: newStamp() });
  }

  /** Makes every token and proof of these passkeys invalid. */
  endSessions(passkeys: Passkey[]): Promise<void> {
    return this.update(passkeys, { stamp: newStamp() });
  }

  /** Deletes the passkey with its tokens and proofs. Returns false if it was already gone. */
  remove({ id }: Passkey): Promise<boolean> {
    return this.storage.passkeys.delete(id);
  }

  /** This method is safe to run while users sign in, and to run again after an interruption. */
  async reencrypt(): Promise<Reencryption> {
    if (!this.encryption.isOn) throw setupError('reencrypt() needs the encryption option.');
    const store = this.storage.passkeys;
    const result: Reencryption = { rewritten: 0, unreadable: [] };
    for await (const passkey of store.scan()) {
      const publicKey = this.encryption.decode(passkey);
      if (typeof publicKey === 'string') result.unreadable.push(passkey.id);
      else if (!this.encryption.isUnderCurrentKey(passkey)) {
        const newKey = this.encryption.encode(publicKey, passkey);
        if (await store.replacePublicKey(passkey.id, passkey.publicKey, newKey))
          result.rewritten += 1;
      }
    }
    return result;
  }
}

export function toPasskey(record: PasskeyRecord): Passkey {
  return Object.assign(new Passkey(), record);
}

/**
 * The store may also return the passkeys of a user whose id differs only in letter case. This drops those.
 */
function ownedBy(records: PasskeyRecord[], userIds: string[]): Passkey[] {
  return records.filter(({ userId }) => userIds.includes(String(userId))).map(toPasskey);
}

function newStamp(): string {
  return randomBytes(16).toString('hex');
}

export function credentialExists(): PasskeyError {
  return new PasskeyError('credential_exists', 'This passkey is already registered.');
}

/**
 * For a ceremony. A browser that gets this code may delete the passkey, so use it only if the passkey or its
 * user is gone.
 */
export function unknownCredential(): PasskeyError {
  return new PasskeyError('unknown_credential', 'This passkey is not registered.');
}

export function passkeyDisabled(): PasskeyError {
  return new PasskeyError('passkey_disabled', 'This passkey is disabled.');
}
