import { Injectable } from '@nestjs/common';
import type { EntityManager } from '../storage/entity-manager.js';
import { AppAttestKeyStore } from './key.store.js';
import { readKeyId } from './requests.dto.js';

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
  /** @internal */
  constructor(private readonly keys: AppAttestKeyStore) {}

  /** The same service, working inside a TypeORM transaction of yours, as `PasskeyService.using` does. */
  using(manager: EntityManager): AppAttestService {
    return new AppAttestService(this.keys.using(manager));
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
