import { createCipheriv, createDecipheriv, createHmac, hkdfSync } from 'node:crypto';
import { pooledRandomBytes } from './random.js';

export const NONCE_BYTES = 16;
export const TAG_BYTES = 16;

// Each sealed value has a key of its own, made from its nonce. So one IV serves them all, and no
// flood of requests can wear a key out, as it would with random 96-bit IVs.
const IV = Buffer.alloc(12);

function hmac(key: Buffer, data: Buffer | string): Buffer {
  return createHmac('sha256', key).update(data).digest();
}

/** The keys of one purpose, derived from the app's secrets. The first seals; any of them opens. */
export class Keyring {
  readonly #keys: Buffer[];
  readonly #current: Buffer;

  constructor(secrets: readonly string[], purpose: string) {
    this.#keys = secrets.map((secret) =>
      Buffer.from(hkdfSync('sha256', secret, 'nestjs-passkey', purpose, 32)),
    );
    if (!this.#keys[0]) throw new RangeError('A keyring needs a secret.');
    this.#current = this.#keys[0];
  }

  /** AES-256-GCM, as nonce, ciphertext, tag. It opens only under the same `context`. */
  seal(plain: Uint8Array, context: string, nonceBytes = NONCE_BYTES): Buffer {
    const nonce = pooledRandomBytes(nonceBytes);
    const cipher = createCipheriv('aes-256-gcm', hmac(this.#current, nonce), IV);
    cipher.setAAD(Buffer.from(context));
    return Buffer.concat([nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
  }

  open(sealed: Buffer, context: string, nonceBytes = NONCE_BYTES): Buffer | undefined {
    if (nonceBytes < NONCE_BYTES || sealed.length < nonceBytes + TAG_BYTES) return undefined;
    for (const key of this.#keys) {
      const decipher = createDecipheriv(
        'aes-256-gcm',
        hmac(key, sealed.subarray(0, nonceBytes)),
        IV,
        { authTagLength: TAG_BYTES },
      );
      decipher.setAAD(Buffer.from(context)).setAuthTag(sealed.subarray(-TAG_BYTES));
      try {
        return Buffer.concat([
          decipher.update(sealed.subarray(nonceBytes, -TAG_BYTES)),
          decipher.final(),
        ]);
      } catch {
        // Not this key's; try the next.
      }
    }
    return undefined;
  }

  /** HMAC-SHA-256 under the first secret. */
  mac(...parts: string[]): Buffer {
    return hmac(this.#current, JSON.stringify(parts));
  }

  /** The same under every secret, to recognise a value made before a rotation. */
  macs(...parts: string[]): Buffer[] {
    return this.#keys.map((key) => hmac(key, JSON.stringify(parts)));
  }
}
