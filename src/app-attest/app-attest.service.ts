import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { Database } from '../storage/typeorm/database/database.js';
import { readKeyId } from './requests.dto.js';
import { AppAttestKeyRow } from './typeorm/key.entity.js';

/** The registered keys. A key id is base64url or base64. */
@Injectable()
export class AppAttestService {
  /** @internal */
  constructor(private readonly database: Database) {}

  /** The same service, working inside a TypeORM transaction of yours, as `PasskeyService.using` does. */
  using(manager: EntityManager): AppAttestService {
    return new AppAttestService(this.database.using(manager));
  }

  /** The receipt that came with the key, for Apple's fraud metric. */
  async receipt(keyId: string): Promise<Uint8Array | undefined> {
    const [key] = await this.database.select(AppAttestKeyRow, 'attested', (query) =>
      query.addSelect('attested.receipt').where('attested.id = :id', { id: rowIdOf(keyId) }),
    );
    return key && new Uint8Array(Buffer.from(key.receipt ?? '', 'base64url'));
  }

  /** Refuses the key from now on. False if it was not registered. */
  async remove(keyId: string): Promise<boolean> {
    return (await this.database.delete(AppAttestKeyRow, [rowIdOf(keyId)])) > 0;
  }
}

function rowIdOf(keyId: string): string {
  return readKeyId(keyId)?.toString('hex') ?? '';
}
