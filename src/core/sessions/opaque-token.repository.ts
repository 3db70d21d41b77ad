import { Injectable, Logger } from '@nestjs/common';
import { digest } from '../crypto/digest.js';
import { pooledRandomBytes } from '../crypto/random.js';
import type { PasskeySession } from '../options/passkey-session.js';
import { unknownCredential } from '../passkeys/passkey.repository.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import type { FoundToken } from '../../storage/token.store.js';
import type { PasskeySessions } from './passkey-sessions.js';

/** The prefix is part of what is hashed, so a proof can never be found as a token. */
const PREFIXES = { token: 'pkt_', proof: 'pkp_', device: 'pkd_' };

/** A `device` is the long-lived proof of a trusted device. */
export type TokenKind = keyof typeof PREFIXES;

function isOfKind(kind: TokenKind, value: string | undefined): value is string {
  return value?.startsWith(PREFIXES[kind]) ?? false;
}

/** Which kind a value looks like. That does not make it valid. */
export function kindOfToken(value: string): TokenKind | undefined {
  return (Object.keys(PREFIXES) as TokenKind[]).find((kind) => isOfKind(kind, value));
}

/** The id of the record that is stored for a token or proof. */
export function recordIdOf(value: string): string {
  return digest(value);
}

/**
 * Keeps tokens and proofs that are random strings. Only their hashes are stored, so a database leak reveals
 * none.
 */
@Injectable()
export class OpaqueTokenRepository {
  constructor(private readonly storage: PasskeyStorage) {}

  /** Stores the session, and returns the string for the client. */
  async issue(kind: TokenKind, session: PasskeySession, requestDigest = ''): Promise<string> {
    const value = PREFIXES[kind] + pooledRandomBytes(32).toString('base64url');
    const id = recordIdOf(value);
    const outcome = await this.storage.tokens.insert(
      Object.assign({}, session, { requestDigest, id }),
    );
    if (outcome === 'owner gone') throw unknownCredential();
    // A session has an id only under `sessionRoutes`.
    if (session.id) await this.storeDetails(id, kind, session);
    return value;
  }

  /** A value without the right prefix, such as a JWT of the app, costs no query. */
  async find(kind: TokenKind, value: string | undefined): Promise<FoundToken | undefined> {
    return isOfKind(kind, value) ? this.storage.tokens.find(recordIdOf(value)) : undefined;
  }

  /** Of several callers with the same value, only one gets true. */
  async revoke(kind: TokenKind, value: string | undefined): Promise<boolean> {
    return isOfKind(kind, value) ? this.storage.tokens.delete(recordIdOf(value)) : false;
  }

  /**
   * The details only describe the session, so a failure here must not stop the login. The likely cause is an
   * app that has turned `sessionRoutes` on, and forgotten the migration.
   */
  private async storeDetails(
    id: string,
    kind: TokenKind,
    { ip = '', userAgent = '' }: PasskeySession,
  ): Promise<void> {
    try {
      await this.storage.sessionDetails.insert({
        id,
        isTrustedDevice: kind === 'device',
        ip,
        userAgent,
      });
    } catch (error) {
      new Logger('Passkey').warn(`Could not store the details of a session: ${String(error)}`);
    }
  }
}

/**
 * The default `PasskeySessions`, for an app that does not set the `sessions` option. `TokenValidator` does
 * not call its `resolve`. It reads the same tokens directly, to get the passkey and the user from the same
 * query.
 */
@Injectable()
export class DatabaseSessions implements PasskeySessions {
  constructor(private readonly opaqueTokens: OpaqueTokenRepository) {}

  issue(session: PasskeySession): Promise<string> {
    return this.opaqueTokens.issue('token', session);
  }

  async resolve(token: string | undefined): Promise<PasskeySession | undefined> {
    return (await this.opaqueTokens.find('token', token))?.token;
  }

  async revoke(token: string | undefined): Promise<void> {
    await this.opaqueTokens.revoke('token', token);
  }
}
