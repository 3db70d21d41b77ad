import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import type { InsertRefusal, ReadOptions } from '../../storage/passkey-storage.js';
import { Database } from '../../storage/typeorm/database/database.js';
import { ProfileStore, type ProfileRecord } from '../profile.store.js';
import { AutofillProfileRow } from './profile.entity.js';
import { autofillEntities } from './schema.js';

@Injectable()
export class TypeOrmProfileStore extends ProfileStore {
  constructor(private readonly database: Database) {
    super();
    database.requireEntities(autofillEntities, 'autofillEntities');
  }

  using(manager: EntityManager): ProfileStore {
    return new TypeOrmProfileStore(this.database.using(manager));
  }

  async find(id: string, options?: ReadOptions): Promise<ProfileRecord | undefined> {
    const [row] = await this.database.select(
      AutofillProfileRow,
      'profile',
      (query) => query.where('profile.id = :id', { id }),
      options,
    );
    return row && toRecord(row);
  }

  insert(profile: ProfileRecord): Promise<'stored' | InsertRefusal> {
    return this.database.insert(AutofillProfileRow, profile);
  }

  replace(id: string, version: number, sealed: string): Promise<boolean> {
    return this.database.update(AutofillProfileRow, {
      ids: [id],
      changes: { sealed, version: version + 1 },
      where: (bind) => `version = ${bind(version)}`,
    });
  }

  async delete(id: string): Promise<void> {
    await this.database.delete(AutofillProfileRow, [id]);
  }

  async *scan(): AsyncIterable<ProfileRecord> {
    for await (const row of this.database.scan(AutofillProfileRow)) yield toRecord(row);
  }
}

function toRecord({ id, userId, sealed, version }: AutofillProfileRow): ProfileRecord {
  return { id, userId, sealed, version };
}
