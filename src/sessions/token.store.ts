import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { PasskeyStore, unknownCredential } from '../credentials/passkey.store.js';
import { Database } from '../database/database.js';
import { isOrphan } from '../database/dialect.js';
import { digest } from '../options/keyring.js';
import type { PasskeySession } from './passkey-sessions.js';
import { PasskeyToken } from './token.entity.js';

const PREFIXES = { token: 'pkt_', proof: 'pkp_' };

export type Kind = keyof typeof PREFIXES;

/** Opaque random values, of which only a hash is stored. */
@Injectable()
export class TokenStore {
  constructor(
    private readonly database: Database,
    private readonly passkeys: PasskeyStore,
  ) {}

  async issue(kind: Kind, session: PasskeySession, requestDigest = ''): Promise<string> {
    const value = PREFIXES[kind] + randomBytes(32).toString('base64url');
    await this.database
      .insert(PasskeyToken, { ...session, requestDigest, id: digest(value) })
      .catch((error: unknown) => {
        throw isOrphan(error) ? unknownCredential() : error;
      });
    return value;
  }

  /** One statement loads the passkey and its user too. The app's own tokens cost none. */
  async find(kind: Kind, value: string | undefined): Promise<PasskeyToken | undefined> {
    if (!value?.startsWith(PREFIXES[kind])) return undefined;
    const passkey = this.passkeys.ownerRelation.user ? { user: true } : true;
    const [token] = await this.database.select(PasskeyToken, 'token', (query) =>
      query
        .setFindOptions({ relations: { passkey } })
        .where('token.id = :id', { id: digest(value) }),
    );
    return token;
  }

  /** True for exactly one caller. */
  async revoke(kind: Kind, value: string | undefined): Promise<boolean> {
    return (
      !!value?.startsWith(PREFIXES[kind]) &&
      (await this.database.delete(PasskeyToken, [digest(value)])) > 0
    );
  }
}
