import { Injectable } from '@nestjs/common';
import { PasskeyStore, unknownCredential } from '../passkeys/passkey.repository.js';
import { Database } from '../storage/typeorm/database/database.js';
import { isOrphan } from '../storage/typeorm/database/dialect.js';
import { SharedStatements } from '../storage/typeorm/database/batched-queries.js';
import { digest } from '../crypto/keyring.js';
import { pooledRandomBytes } from '../crypto/random.js';
import type { PasskeySession } from './passkey-sessions.js';
import { PasskeyToken } from '../storage/typeorm/entities/token.entity.js';

const PREFIXES = { token: 'pkt_', proof: 'pkp_' };

export type Kind = keyof typeof PREFIXES;

/** Opaque random values, of which only a hash is stored. */
@Injectable()
export class TokenStore {
  private readonly insert;
  private readonly select;

  constructor(
    private readonly database: Database,
    shared: SharedStatements,
    passkeys: PasskeyStore,
  ) {
    const relations = () => ({ passkey: passkeys.ownerRelation.user ? { user: true } : true });
    this.insert = shared.inserter(PasskeyToken);
    this.select = shared.finder(PasskeyToken, 'id', { relations });
  }

  async issue(kind: Kind, session: PasskeySession, requestDigest = ''): Promise<string> {
    const value = PREFIXES[kind] + pooledRandomBytes(32).toString('base64url');
    await this.insert({ ...session, requestDigest, id: digest(value) }).catch((error: unknown) => {
      throw isOrphan(error) ? unknownCredential() : error;
    });
    return value;
  }

  /** One statement loads the passkey and its user too. The app's own tokens cost none. */
  async find(kind: Kind, value: string | undefined): Promise<PasskeyToken | undefined> {
    if (!value?.startsWith(PREFIXES[kind])) return undefined;
    return this.select(digest(value));
  }

  /** True for exactly one caller. */
  async revoke(kind: Kind, value: string | undefined): Promise<boolean> {
    return (
      !!value?.startsWith(PREFIXES[kind]) &&
      (await this.database.delete(PasskeyToken, [digest(value)])) > 0
    );
  }
}
