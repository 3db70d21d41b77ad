import { randomBytes } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { digest } from '../crypto/digest.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { BatchedQueries } from '../storage/typeorm/database/batched-queries.js';
import { Database, type ReadOptions } from '../storage/typeorm/database/database.js';
import { isForeignKeyViolation } from '../storage/typeorm/database/dialect.js';
import { Passkey } from '../storage/typeorm/entities/passkey.entity.js';
import { userIsGone, UserService } from '../users/user.service.js';
import { PublicKeyEncryption } from './public-key-encryption.js';

export type NewPasskey = Omit<
  Passkey,
  'id' | 'ordinal' | 'credentialHash' | 'publicKey' | 'stamp' | 'lastNonce' | 'provider' | 'user'
>;
export type PasskeyUse = Pick<Passkey, 'backupEligible' | 'backedUp' | 'lastUsedAt'> &
  Partial<Pick<Passkey, 'capabilities'>> & { uvInitialized?: true };

const SPARE_ROUNDS = 10;

export function credentialExists(): PasskeyError {
  return new PasskeyError('credential_exists', 'This passkey is already registered.');
}

export function unknownCredential(): PasskeyError {
  return new PasskeyError('unknown_credential', 'This passkey is not registered.');
}

function newStamp(): string {
  return randomBytes(16).toString('hex');
}

/** Every statement about passkeys. */
@Injectable()
export class PasskeyRepository {
  private readonly selectById;
  private readonly selectByHash;
  private readonly update;

  constructor(
    private readonly database: Database,
    shared: BatchedQueries,
    private readonly users: UserService,
    private readonly keys: PublicKeyEncryption,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    const relations = () => this.ownerRelation;
    this.update = shared.updater(Passkey);
    this.selectById = shared.finder(Passkey, 'id', { relations });
    this.selectByHash = shared.finder(Passkey, 'credentialHash', {
      relations,
      hidden: ['publicKey'],
    });
  }

  /** The same store, inside the app's transaction in `database`. */
  using(database: Database): PasskeyRepository {
    const shared = new BatchedQueries(database, this.settings);
    return new PasskeyRepository(database, shared, this.users, this.keys, this.settings);
  }

  /** The passkeys of these users, oldest first, at all relying parties. */
  async list(...userIds: string[]): Promise<Passkey[]> {
    return ownedBy(await this.collatedWith(userIds), userIds);
  }

  /** Like `list`, for a caller that goes on to change them. */
  async listToChange(userId: string): Promise<Passkey[]> {
    return ownedBy(await this.collatedWith([userId], { latest: true }), [userId]);
  }

  /** With its user, for `Users.ownerOf`. */
  findById(id: number): Promise<Passkey | undefined> {
    return this.selectById(id);
  }

  /** With its user, for `Users.ownerOf`, and with its key. */
  async findByCredential(
    rpId: string,
    credentialId: string,
  ): Promise<{ passkey: Passkey; publicKey: Uint8Array } | undefined> {
    const passkey = await this.selectByHash(digest(rpId, credentialId));
    if (!passkey) return undefined;
    const publicKey = this.keys.read(passkey);
    passkey.publicKey = undefined;
    return { passkey, publicKey };
  }

  get ownerRelation(): { user?: true } {
    return this.users.joined ? { user: true } : {};
  }

  /** `counted` are the user's passkeys that count against the limit. */
  assertBelowLimit(counted: Passkey[], rpId: string): void {
    const { maxPasskeys } = this.settings;
    if (counted.filter((passkey) => passkey.rpId === rpId).length >= maxPasskeys) {
      throw new PasskeyError(
        'too_many_passkeys',
        `A user may have ${maxPasskeys} passkeys; delete one first.`,
      );
    }
  }

  /** Of parallel calls for one user, each counts the passkeys of all that went before it. */
  async add(
    fields: NewPasskey,
    publicKey: Uint8Array,
    isCounted: (passkey: Passkey) => boolean = () => true,
  ): Promise<Passkey> {
    const userId = String(fields.userId);
    const credentialHash = digest(fields.rpId, fields.credentialId);
    for (let round = 0; round < this.settings.maxPasskeys + SPARE_ROUNDS; round++) {
      const reading = { latest: round > 0 };
      if (await this.exists(credentialHash, reading)) throw credentialExists();
      const rows = await this.collatedWith([userId], reading);
      this.assertBelowLimit(ownedBy(rows, [userId]).filter(isCounted), fields.rpId);
      const ordinal = Math.max(0, ...rows.map((row) => row.ordinal)) + 1;
      const row = {
        ...fields,
        ordinal,
        credentialHash,
        stamp: newStamp(),
        lastNonce: '',
        publicKey: this.keys.write(publicKey, fields),
      };
      // A failed insert means that another went through, so the next round sees more.
      if (await this.database.insert(Passkey, row).catch(refuseOrphan)) {
        return Object.assign(new Passkey(), row, {
          publicKey: undefined,
          lastNonce: undefined,
          userId: this.users.areEntities ? fields.userId : userId,
        });
      }
    }
    throw new Error('nestjs-passkey: the database keeps refusing a new passkey as a duplicate.');
  }

  /** Compare-and-set: false unless the passkey is still enabled and the counter rises or stays zero. */
  recordUse(
    { id }: Passkey,
    use: PasskeyUse & { counter: number },
    nonce: string,
  ): Promise<boolean> {
    const highest = Math.max(use.counter - 1, 0);
    return this.update({
      ids: [id],
      changes: { ...use, lastNonce: nonce },
      where: (bind) => `enabled AND (counter <= ${bind(highest)} OR last_nonce = ${bind(nonce)})`,
    });
  }

  /** Leaves the counter as it is. False unless the passkey is still enabled. */
  recordUseWithoutCounter({ id }: Passkey, use: PasskeyUse): Promise<boolean> {
    return this.update({ ids: [id], changes: use, where: () => 'enabled' });
  }

  /** The new stamp ends their tokens and proofs for good, even if they are enabled again. */
  disable(passkeys: Passkey[]): Promise<void> {
    return this.change(passkeys, { enabled: false, stamp: newStamp() });
  }

  endSessions(passkeys: Passkey[]): Promise<void> {
    return this.change(passkeys, { stamp: newStamp() });
  }

  /** False if it was already gone. Its tokens and proofs go with it. */
  async remove({ id }: Passkey): Promise<boolean> {
    return (await this.database.delete(Passkey, [id])) > 0;
  }

  async change(passkeys: Passkey[], changes: Partial<Passkey>): Promise<void> {
    if (passkeys.length === 0) return;
    await this.database.update(Passkey, { ids: passkeys.map(({ id }) => id), changes });
    for (const passkey of passkeys) Object.assign(passkey, changes);
  }

  private async exists(hash: string, reading: ReadOptions): Promise<boolean> {
    const rows = await this.database.select(
      Passkey,
      'passkey',
      (query) => query.select('passkey.id').where('passkey.credentialHash = :hash', { hash }),
      reading,
    );
    return rows.length > 0;
  }

  /** The rows that the database takes for these users' own; its collation may ignore case. */
  private collatedWith(userIds: string[], reading?: ReadOptions): Promise<Passkey[]> {
    const column = this.database.dataSource
      .getMetadata(Passkey)
      .findColumnWithPropertyName('userId');
    const stored = userIds.map((id) => (column ? this.database.toStored(id, column) : id));
    // The statement runs for nobody too, so that an unknown email takes as long as a known one.
    return this.database
      .select(
        Passkey,
        'passkey',
        (query) =>
          query
            .where('passkey.userId IN (:...ids)', { ids: stored.length > 0 ? stored : [null] })
            .orderBy('passkey.ordinal'),
        reading,
      )
      .catch(this.database.noMatchIfUnrepresentable);
  }
}

function ownedBy(passkeys: Passkey[], userIds: string[]): Passkey[] {
  return passkeys.filter(({ userId }) => userIds.includes(String(userId)));
}

export function refuseOrphan(error: unknown): never {
  throw isForeignKeyViolation(error) ? userIsGone() : error;
}
