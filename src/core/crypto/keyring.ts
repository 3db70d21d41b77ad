import { createCipheriv, createDecipheriv, createHmac, hkdfSync } from 'node:crypto';
import { pooledRandomBytes } from './random.js';

export const NONCE_BYTES = 16;
export const TAG_BYTES = 16;

// AES-GCM must never use the same IV (initialization vector) twice with one key. A fixed IV is safe here,
// because each value is encrypted with a key of its own, which is derived from the value's random nonce. The
// usual alternative is one key with random 96-bit IVs. That is safe only for a limited number of values, and
// a flood of requests could reach the limit.
const IV = Buffer.alloc(12);

function hmac(key: Buffer, data: Buffer | string): Buffer {
  return createHmac('sha256', key).update(data).digest();
}

/**
 * Encrypts and authenticates values with keys that it derives from the app's secrets. Each `purpose` gets
 * different keys, so a value that was made for one purpose is useless for another.
 *
 * To "seal" a value is to encrypt it so that nobody can read or change it, and to "open" it is to decrypt it.
 * The first secret seals, and any of the secrets opens. This lets an app rotate its secret.
 */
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

  /**
   * Encrypts with AES-256-GCM. The result is the nonce, then the ciphertext, then the authentication tag.
   * `context` is not part of the result, but `open` succeeds only if it is given the same `context`.
   */
  seal(plain: Uint8Array, context: string, nonceBytes = NONCE_BYTES): Buffer {
    const nonce = pooledRandomBytes(nonceBytes);
    const cipher = createCipheriv('aes-256-gcm', hmac(this.#current, nonce), IV);
    cipher.setAAD(Buffer.from(context));
    return Buffer.concat([nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
  }

  /**
   * Decrypts what `seal` returned. Returns `undefined` if the value was changed, or was sealed with another
   * secret or another `context`.
   */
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
        // The tag does not match this key. An older or newer secret may have sealed the value.
      }
    }
    return undefined;
  }

  /** Computes the HMAC-SHA-256 of the parts, with the key of the first secret. */
  mac(...parts: string[]): Buffer {
    return hmac(this.#current, JSON.stringify(parts));
  }

  /**
   * Computes the HMAC with the key of each secret, so that a caller can recognise one from before a rotation.
   */
  macs(...parts: string[]): Buffer[] {
    return this.#keys.map((key) => hmac(key, JSON.stringify(parts)));
  }
}

/** The nonce of a challenge or an enrollment token: the random bytes with which `Keyring.seal` begins it. */
export function nonceOfSealed(sealed: Buffer): string {
  return sealed.toString('hex', 0, NONCE_BYTES);
}
