import { Inject, Injectable } from '@nestjs/common';
import { toBase64Url } from '../crypto/base64.js';
import { Keyring } from '../crypto/keyring.js';
import { setupError } from '../errors/setup-error.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { Database } from '../storage/typeorm/database/database.js';
import { Passkey } from '../storage/typeorm/entities/passkey.entity.js';

const ENCRYPTED = /^(v1\.[\da-f]{8}\.)(.*)$/;

type Owner = Pick<Passkey, 'rpId' | 'userId' | 'credentialId'>;

/** What `PasskeyService.reencrypt` did. */
export interface Reencryption {
  rewritten: number;
  /** The ids of the passkeys that none of the keys opens. They are left as they are. */
  unreadable: number[];
}

/** A key opens only in the row that it was written for. */
function contextOf({ rpId, userId, credentialId }: Owner): string {
  return JSON.stringify([rpId, String(userId), credentialId]);
}

/** The `public_key` column: base64url, or with encryption `v1.<key id>.<sealed, as base64url>`. */
@Injectable()
export class PublicKeyEncryption {
  private readonly keys: { prefix: string; keyring: Keyring }[];

  constructor(
    private readonly database: Database,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.keys = (settings.encryption?.keys ?? []).map((key) => ({
      prefix: `v1.${new Keyring([key], 'public key id').mac().toString('hex', 0, 4)}.`,
      keyring: new Keyring([key], 'public key'),
    }));
  }

  using(database: Database): PublicKeyEncryption {
    return new PublicKeyEncryption(database, this.settings);
  }

  write(publicKey: Uint8Array, owner: Owner): string {
    const [key] = this.keys;
    return key
      ? key.prefix + toBase64Url(key.keyring.seal(publicKey, contextOf(owner)))
      : toBase64Url(publicKey);
  }

  /** Throws no `PasskeyError`, which might make a browser drop a passkey that is only locked away. */
  read(passkey: Passkey): Buffer {
    const opened = this.open(passkey);
    if (typeof opened !== 'string') return opened;
    throw setupError(`the public key of passkey ${passkey.id} ${opened}.`);
  }

  /** Safe to run beside logins, and to run again after an interruption. */
  async reencrypt(): Promise<Reencryption> {
    const [current] = this.keys;
    if (!current) throw setupError('reencrypt() needs the encryption option.');
    const result: Reencryption = { rewritten: 0, unreadable: [] };
    for await (const passkey of this.database.scan(Passkey)) {
      const { id, publicKey: before } = passkey;
      const opened = this.open(passkey);
      if (typeof opened === 'string') result.unreadable.push(id);
      else if (!before?.startsWith(current.prefix)) {
        const changes = { publicKey: this.write(opened, passkey) };
        result.rewritten += await this.database.update(Passkey, {
          ids: [id],
          changes,
          where: (bind) => `public_key = ${bind(before ?? '')}`,
        });
      }
    }
    return result;
  }

  /** The key, or why it cannot be had. */
  private open(passkey: Passkey): Buffer | string {
    const stored = passkey.publicKey ?? '';
    const [, prefix, sealed = ''] = ENCRYPTED.exec(stored) ?? [];
    if (prefix === undefined) {
      return this.settings.encryption?.allowPlaintext === false
        ? 'is not encrypted; unless it was planted, set encryption.allowPlaintext and run PasskeyService.reencrypt()'
        : Buffer.from(stored, 'base64url');
    }
    const key = this.keys.find((candidate) => candidate.prefix === prefix);
    if (!key) return 'is encrypted with a key that is missing; put it back in encryption.keys';
    return (
      key.keyring.open(Buffer.from(sealed, 'base64url'), contextOf(passkey)) ??
      'was altered, or moved from another row'
    );
  }
}
