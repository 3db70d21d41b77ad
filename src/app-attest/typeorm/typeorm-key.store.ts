import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { Database } from '../../storage/typeorm/database/database.js';
import { AppAttestKeyStore, type AppAttestKeyRecord } from '../key.store.js';
import { AppAttestKeyRow } from './key.entity.js';
import { appAttestEntities } from './schema.js';

@Injectable()
export class TypeOrmAppAttestKeyStore extends AppAttestKeyStore {
  constructor(private readonly database: Database) {
    super();
    database.requireEntities(appAttestEntities, 'appAttestEntities');
  }

  using(manager: EntityManager): AppAttestKeyStore {
    return new TypeOrmAppAttestKeyStore(this.database.using(manager));
  }

  async insert(key: AppAttestKeyRecord, receipt: string): Promise<boolean> {
    return (await this.database.insert(AppAttestKeyRow, { ...key, receipt })) === 'stored';
  }

  async find(id: string): Promise<AppAttestKeyRecord | undefined> {
    const [row] = await this.database.select(AppAttestKeyRow, 'attested', (query) =>
      query.where('attested.id = :id', { id }),
    );
    if (!row) return undefined;
    const { receipt, ...record } = row;
    return record;
  }

  async findReceipt(id: string): Promise<string | undefined> {
    const [row] = await this.database.select(AppAttestKeyRow, 'attested', (query) =>
      query.addSelect('attested.receipt').where('attested.id = :id', { id }),
    );
    return row?.receipt;
  }

  recordUse(id: string, counter: number, lastUsedAt: Date): Promise<boolean> {
    return this.database.update(AppAttestKeyRow, {
      ids: [id],
      changes: { counter, lastUsedAt },
      where: (bind) => `counter < ${bind(counter)}`,
    });
  }

  delete(id: string): Promise<boolean> {
    return this.database.delete(AppAttestKeyRow, [id]);
  }
}
