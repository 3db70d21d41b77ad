import { Inject, Injectable } from '@nestjs/common';
import { digest } from '../crypto/digest.js';
import { Keyring } from '../crypto/keyring.js';
import { setupError } from '../errors/setup-error.js';
import { refuseOrphan } from '../passkeys/passkey.repository.js';
import { Database, type ReadOptions } from '../storage/typeorm/database/database.js';
import type { Account } from '../users/user.service.js';
import { AUTOFILL_SETTINGS, type AutofillSettings } from './options.js';
import { ProfileCache } from './profile.cache.js';
import type { Profile } from './profile.js';
import { AutofillProfileRow } from './typeorm/profile.entity.js';
import { autofillEntities } from './typeorm/schema.js';

const VERSION = 'v1.';
const MAX_ROUNDS = 100;

const rowIdOf = (userId: string) => digest('autofill', userId);

/** Profiles, sealed under their row's id so that none can be moved to another user. */
@Injectable()
export class ProfileRepository {
  private readonly keyring: Keyring;

  constructor(
    private readonly database: Database,
    private readonly cache: ProfileCache,
    @Inject(AUTOFILL_SETTINGS) private readonly settings: AutofillSettings,
  ) {
    database.requireEntities(autofillEntities, 'autofillEntities');
    this.keyring = new Keyring(settings.keys, 'autofill profile');
  }

  using(database: Database): ProfileRepository {
    return new ProfileRepository(database, this.cache, this.settings);
  }

  /** Through the cache, where the stamp of the request's passkey is given. */
  async read(userId: string, stamp?: string): Promise<Profile> {
    const id = rowIdOf(userId);
    const load = async () => (await this.find(id))?.sealed ?? '';
    return this.open(id, await (stamp ? this.cache.read(id, stamp, load) : load()));
  }

  /** Compare-and-set, so that of parallel changes none is lost. */
  async change(
    { id: userId, originalId: key }: Account,
    apply: (profile: Profile) => Profile,
  ): Promise<Profile> {
    const id = rowIdOf(userId);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const row = await this.find(id, { latest: round > 0 });
      const profile = apply(this.open(id, row?.sealed ?? ''));
      const sealed = this.seal(id, Buffer.from(JSON.stringify(profile)));
      const isWritten = row
        ? await this.replace(row, sealed)
        : await this.database
            .insert(AutofillProfileRow, { id, userId: key, sealed, version: Date.now() })
            .catch(refuseOrphan);
      if (!isWritten) continue;
      await this.invalidate(id);
      return profile;
    }
    throw setupError('an autofill profile keeps being changed by other requests.');
  }

  async remove(userId: string): Promise<void> {
    await this.database.delete(AutofillProfileRow, [rowIdOf(userId)]);
    await this.invalidate(rowIdOf(userId));
  }

  async reencrypt(): Promise<{ rewritten: number; unreadable: string[] }> {
    const result = { rewritten: 0, unreadable: [] as string[] };
    for await (const row of this.database.scan(AutofillProfileRow)) {
      const plain = this.unseal(row.id, row.sealed);
      if (!plain) result.unreadable.push(String(row.userId));
      // A row that changed meanwhile was written under the first key.
      else if (await this.replace(row, this.seal(row.id, plain))) result.rewritten += 1;
      await this.invalidate(row.id);
    }
    return result;
  }

  /** Only after the commit, or a reader could put the old profile back in the meantime. */
  private invalidate(id: string): Promise<void> {
    return this.database.afterCommit(() => this.cache.invalidate(id));
  }

  private async find(id: string, reading?: ReadOptions): Promise<AutofillProfileRow | undefined> {
    const [row] = await this.database.select(
      AutofillProfileRow,
      'profile',
      (query) => query.where('profile.id = :id', { id }),
      reading,
    );
    return row;
  }

  private async replace({ id, version }: AutofillProfileRow, sealed: string): Promise<boolean> {
    const matched = await this.database.update(AutofillProfileRow, {
      ids: [id],
      changes: { sealed, version: version + 1 },
      where: (bind) => `version = ${bind(version)}`,
    });
    return matched > 0;
  }

  private seal(id: string, plain: Buffer): string {
    return VERSION + this.keyring.seal(plain, id).toString('base64url');
  }

  private unseal(id: string, sealed: string): Buffer | undefined {
    return this.keyring.open(Buffer.from(sealed.slice(VERSION.length), 'base64url'), id);
  }

  private open(id: string, sealed: string): Profile {
    if (!sealed) return { details: {}, purchases: [] };
    const plain = this.unseal(id, sealed);
    if (plain) return JSON.parse(plain.toString()) as Profile;
    throw setupError(`autofill profile ${id} was altered, or its key is missing from keys.`);
  }
}
