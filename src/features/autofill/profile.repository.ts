import { Inject, Injectable } from '@nestjs/common';
import { digest } from '../../core/crypto/digest.js';
import { Keyring } from '../../core/crypto/keyring.js';
import { setupError } from '../../core/errors/setup-error.js';
import type { AutofillProfileStore } from '../../storage/autofill-profile.store.js';
import { optionalStore, PasskeyStorage } from '../../storage/passkey-storage.js';
import { userIsGone, type Account } from '../../core/users/account.js';
import { AUTOFILL_SETTINGS, type AutofillSettings } from './options.js';
import { ProfileCache } from './profile.cache.js';
import type { Profile } from './profile.js';

const FORMAT_PREFIX = 'v1.';
const MAX_ATTEMPTS = 100;

const recordIdOf = (userId: string) => digest('autofill', userId);

/**
 * Reads and writes profiles, with their encryption and their cache. Each is encrypted together with its
 * record's id, so that it cannot be decrypted after someone copies it to another user.
 */
@Injectable()
export class ProfileRepository {
  private readonly store: AutofillProfileStore;
  private readonly keyring: Keyring;

  constructor(
    private readonly storage: PasskeyStorage,
    private readonly cache: ProfileCache,
    @Inject(AUTOFILL_SETTINGS) private readonly settings: AutofillSettings,
  ) {
    this.store = optionalStore(storage, 'autofillProfiles');
    this.keyring = new Keyring(settings.keys, 'autofill profile');
  }

  using(storage: PasskeyStorage): ProfileRepository {
    return new ProfileRepository(storage, this.cache, this.settings);
  }

  /** This method uses the cache only if it is given the stamp of the passkey with which the request came. */
  async read(userId: string, stamp?: string): Promise<Profile> {
    const id = recordIdOf(userId);
    const load = async () => (await this.store.find(id))?.sealed ?? '';
    return this.toProfile(id, await (stamp ? this.cache.read(id, stamp, load) : load()));
  }

  /**
   * If another request writes the profile in the meantime, this reads it again and retries, so no change is
   * lost.
   */
  async change(account: Account, apply: (profile: Profile) => Profile): Promise<Profile> {
    const id = recordIdOf(account.id);
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const record = await this.store.find(id, { latest: attempt > 0 });
      const profile = apply(this.toProfile(id, record?.sealed ?? ''));
      const sealed = this.encrypt(id, Buffer.from(JSON.stringify(profile)));
      const isWritten = record
        ? await this.store.replace(id, record.version, sealed)
        : await this.insert(id, account, sealed);
      if (!isWritten) continue;
      await this.invalidateCache(id);
      return profile;
    }
    throw setupError('an autofill profile keeps being changed by other requests.');
  }

  async remove(userId: string): Promise<void> {
    await this.store.delete(recordIdOf(userId));
    await this.invalidateCache(recordIdOf(userId));
  }

  async reencrypt(): Promise<{ rewritten: number; unreadable: string[] }> {
    const result = { rewritten: 0, unreadable: [] as string[] };
    for await (const { id, userId, sealed, version } of this.store.scan()) {
      const plain = this.decrypt(id, sealed);
      if (!plain) result.unreadable.push(String(userId));
      // If the profile has changed in the meantime, its writer has already used the first key.
      else if (await this.store.replace(id, version, this.encrypt(id, plain)))
        result.rewritten += 1;
      await this.invalidateCache(id);
    }
    return result;
  }

  private async insert(id: string, account: Account, sealed: string): Promise<boolean> {
    // The version starts at the current time, so that a recreated profile never reuses an old version number.
    const outcome = await this.store.insert({
      id,
      userId: account.originalId,
      sealed,
      version: Date.now(),
    });
    if (outcome === 'owner gone') throw userIsGone();
    return outcome === 'stored';
  }

  /** This waits for the commit. Before it, a reader could put the old profile back into the cache. */
  private invalidateCache(id: string): Promise<void> {
    return this.storage.afterCommit(() => this.cache.invalidate(id));
  }

  private encrypt(id: string, plain: Buffer): string {
    return FORMAT_PREFIX + this.keyring.seal(plain, id).toString('base64url');
  }

  private decrypt(id: string, sealed: string): Buffer | undefined {
    return this.keyring.open(Buffer.from(sealed.slice(FORMAT_PREFIX.length), 'base64url'), id);
  }

  private toProfile(id: string, sealed: string): Profile {
    if (!sealed) return { details: {}, purchases: [] };
    const plain = this.decrypt(id, sealed);
    if (plain) return JSON.parse(plain.toString()) as Profile;
    throw setupError(`autofill profile ${id} was altered, or its key is missing from keys.`);
  }
}
