import { Injectable } from '@nestjs/common';
import { digest } from '../crypto/digest.js';
import { pooledRandomBytes } from '../crypto/random.js';
import { PasskeyRepository, unknownCredential } from '../passkeys/passkey.repository.js';
import { BatchedQueries } from '../storage/typeorm/database/batched-queries.js';
import { Database } from '../storage/typeorm/database/database.js';
import { isForeignKeyViolation } from '../storage/typeorm/database/dialect.js';
import { PasskeyToken } from '../storage/typeorm/entities/token.entity.js';
import type { PasskeySession } from './passkey-sessions.js';

const PREFIXES = { token: 'pkt_', proof: 'pkp_' };

export type TokenKind = keyof typeof PREFIXES;

/** Opaque random values, of which only a hash is stored. */
@Injectable()
export class OpaqueTokenRepository {
  private readonly insert;
  private readonly select;

  constructor(
    private readonly database: Database,
    shared: BatchedQueries,
    passkeys: PasskeyRepository,
  ) {
    const relations = () => ({ passkey: passkeys.ownerRelation.user ? { user: true } : true });
    this.insert = shared.inserter(PasskeyToken);
    this.select = shared.finder(PasskeyToken, 'id', { relations });
  }

  async issue(kind: TokenKind, session: PasskeySession, requestDigest = ''): Promise<string> {
    const value = PREFIXES[kind] + pooledRandomBytes(32).toString('base64url');
    await this.insert({ ...session, requestDigest, id: digest(value) }).catch((error: unknown) => {
      throw isForeignKeyViolation(error) ? unknownCredential() : error;
    });
    return value;
  }

  /** One statement loads the passkey and its user too. The app's own tokens cost none. */
  async find(kind: TokenKind, value: string | undefined): Promise<PasskeyToken | undefined> {
    if (!value?.startsWith(PREFIXES[kind])) return undefined;
    return this.select(digest(value));
  }

  /** True for exactly one caller. */
  async revoke(kind: TokenKind, value: string | undefined): Promise<boolean> {
    return (
      !!value?.startsWith(PREFIXES[kind]) &&
      (await this.database.delete(PasskeyToken, [digest(value)])) > 0
    );
  }
}
