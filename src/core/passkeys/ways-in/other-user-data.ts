import { Injectable } from '@nestjs/common';
import type { PasskeyStorage } from '../../../storage/passkey-storage.js';

/** What a feature or an optional module keeps about users. `storage` works inside the caller's transaction, if there is one. */
interface DataKeeper {
  erase(userId: string, storage: PasskeyStorage): Promise<void>;
  /** Returns the fields to add to the result of `PasskeyAccountService.export`. */
  export?(userId: string, storage: PasskeyStorage): Promise<object>;
}

/** A feature or an optional module that keeps data about users adds itself here. */
@Injectable()
export class OtherUserData implements DataKeeper {
  private readonly keepers: DataKeeper[] = [];

  add(keeper: DataKeeper): void {
    this.keepers.push(keeper);
  }

  async erase(userId: string, storage: PasskeyStorage): Promise<void> {
    for (const keeper of this.keepers) await keeper.erase(userId, storage);
  }

  async export(userId: string, storage: PasskeyStorage): Promise<object> {
    const fields = {};
    for (const keeper of this.keepers)
      Object.assign(fields, await keeper.export?.(userId, storage));
    return fields;
  }
}
