import { Injectable } from '@nestjs/common';
import type { AppAttestKeyStore } from '../../storage/app-attest-key.store.js';
import { optionalStore, PasskeyStorage } from '../../storage/passkey-storage.js';
import { readKeyId } from './app-attest.ceremonies.js';

/**
 * Manages the keys that installations of your iOS app have registered. A key id may be base64url or base64.
 *
 * @example
 * ```ts
 * await appAttest.remove(keyId); // That installation must now register a new key.
 * ```
 */
@Injectable()
export class AppAttestService {
  private readonly keys: AppAttestKeyStore;

  /** @internal */
  constructor(private readonly storage: PasskeyStorage) {
    this.keys = optionalStore(storage, 'appAttestKeys');
  }

  /** The same service, working inside a transaction of yours, as `PasskeyService.using` does. */
  using(manager: object): AppAttestService {
    return new AppAttestService(this.storage.using(manager));
  }

  /**
   * The receipt that came with the key. You can send it to Apple, to get Apple's fraud metric for the device.
   */
  async receipt(keyId: string): Promise<Uint8Array | undefined> {
    const receipt = await this.keys.findReceipt(recordIdOf(keyId));
    return receipt === undefined ? undefined : new Uint8Array(Buffer.from(receipt, 'base64url'));
  }

  /** Deletes the key, so that the guard refuses it from now on. Returns false if it was not registered. */
  async remove(keyId: string): Promise<boolean> {
    return this.keys.delete(recordIdOf(keyId));
  }
}

function recordIdOf(keyId: string): string {
  return readKeyId(keyId)?.toString('hex') ?? '';
}
