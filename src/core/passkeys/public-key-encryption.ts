import { Inject, Injectable } from '@nestjs/common';
import { toBase64Url } from '../crypto/base64.js';
import { Keyring } from '../crypto/keyring.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import type { PasskeyRecord, PasskeyRecordWithKey } from '../../storage/passkey.store.js';

const ENCRYPTED_FORM = /^(v1\.[\da-f]{8}\.)(.*)$/;

type PasskeyIdentity = Pick<PasskeyRecord, 'rpId' | 'userId' | 'credentialId'>;

/**
 * Converts a public key to the text that is stored, and back. That text is plain base64url or, with the
 * `encryption` option, `v1.<id of the encryption key>.<encrypted key as base64url>`.
 */
@Injectable()
export class PublicKeyEncryption {
  /** One entry for each of `encryption.keys`. The first one encrypts. */
  private readonly keys: { prefix: string; keyring: Keyring }[];

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    this.keys = (settings.encryption?.keys ?? []).map((key) => ({
      prefix: `v1.${new Keyring([key], 'public key id').mac().toString('hex', 0, 4)}.`,
      keyring: new Keyring([key], 'public key'),
    }));
  }

  get isOn(): boolean {
    return this.keys.length > 0;
  }

  encode(publicKey: Uint8Array, passkey: PasskeyIdentity): string {
    const [key] = this.keys;
    return key
      ? key.prefix + toBase64Url(key.keyring.seal(publicKey, contextOf(passkey)))
      : toBase64Url(publicKey);
  }

  /** Returns the key's bytes or, as a string, the reason why it cannot be read. */
  decode(passkey: PasskeyRecordWithKey): Buffer | string {
    const [, prefix, sealed = ''] = ENCRYPTED_FORM.exec(passkey.publicKey) ?? [];
    if (prefix === undefined) {
      return this.settings.encryption?.allowPlaintext === false
        ? 'is not encrypted; unless it was planted, set encryption.allowPlaintext and run PasskeyService.reencrypt()'
        : Buffer.from(passkey.publicKey, 'base64url');
    }
    const key = this.keys.find((candidate) => candidate.prefix === prefix);
    if (!key) return 'is encrypted with a key that is missing; put it back in encryption.keys';
    return (
      key.keyring.open(Buffer.from(sealed, 'base64url'), contextOf(passkey)) ??
      'was altered, or moved from another row'
    );
  }

  isUnderCurrentKey({ publicKey }: PasskeyRecordWithKey): boolean {
    const [current] = this.keys;
    return !!current && publicKey.startsWith(current.prefix);
  }
}

/**
 * Binds an encrypted key to its passkey, so that it cannot be decrypted after someone copies it to another
 * row.
 */
function contextOf({ rpId, userId, credentialId }: PasskeyIdentity): string {
  return JSON.stringify([rpId, String(userId), credentialId]);
}
