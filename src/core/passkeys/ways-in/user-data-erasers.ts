import { Injectable } from '@nestjs/common';
import type { PasskeyStorage } from '../../../storage/passkey-storage.js';

/** Deletes one user's data. `storage` works inside the transaction of `PasskeyAccountService.erase`. */
type Eraser = (userId: string, storage: PasskeyStorage) => Promise<void>;

/** An optional module that keeps data about users adds its eraser here. */
@Injectable()
export class UserDataErasers {
  private readonly erasers: Eraser[] = [];

  add(eraser: Eraser): void {
    this.erasers.push(eraser);
  }

  async run(userId: string, storage: PasskeyStorage): Promise<void> {
    for (const erase of this.erasers) await erase(userId, storage);
  }
}
