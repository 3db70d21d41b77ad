import { Inject, Injectable } from '@nestjs/common';
import { readBody } from '../../nest/routing/read-body.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import type { UserOrId } from '../../core/users/account.js';
import { UserService } from '../../core/users/user.service.js';
import { AUTOFILL_SETTINGS, type AutofillSettings } from './options.js';
import { normalizeDetails, ProfileDto, readPurchase, type AutofillDetails } from './profile.js';
import { ProfileRepository } from './profile.repository.js';
import { SuggestionBuilder, type AutofillSuggestions } from './suggestion-builder.js';

/**
 * Reads and changes users' saved details and purchases. It does not check who is calling, so guard the routes
 * that use it.
 *
 * @example
 * ```ts
 * await autofill.recordPurchase(user, 'Visa 4242');
 * ```
 */
@Injectable()
export class AutofillService {
  /** @internal */
  constructor(
    private readonly users: UserService,
    private readonly profiles: ProfileRepository,
    private readonly suggestionBuilder: SuggestionBuilder,
    private readonly storage: PasskeyStorage,
    @Inject(AUTOFILL_SETTINGS) private readonly settings: AutofillSettings,
  ) {}

  /** The same service, working inside a transaction of yours, as `PasskeyService.using` does. */
  using(manager: object): AutofillService {
    const storage = this.storage.using(manager);
    return new AutofillService(
      this.users.using(storage),
      this.profiles.using(storage),
      this.suggestionBuilder,
      storage,
      this.settings,
    );
  }

  /** Returns the values with which a form can be filled for this user. */
  async suggestions(user: UserOrId): Promise<AutofillSuggestions> {
    const account = await this.users.get(user);
    return this.suggestionBuilder.build(await this.profiles.read(account.id), account);
  }

  /** Replaces all four details. One that you leave out is cleared. The purchases stay as they are. */
  async saveProfile(user: UserOrId, given: AutofillDetails): Promise<AutofillSuggestions> {
    const details = normalizeDetails(readBody(new ProfileDto(), { body: given }));
    const account = await this.users.get(user);
    const profile = await this.profiles.change(account, (old) => ({ ...old, details }));
    return this.suggestionBuilder.build(profile, account);
  }

  /**
   * `method` is the name of a payment method. A name with more than eight digits is refused, as it may be a
   * card number.
   */
  async recordPurchase(user: UserOrId, method: string, at = new Date()): Promise<void> {
    const purchase = readPurchase(method, at);
    await this.profiles.change(await this.users.get(user), ({ details, purchases }) => ({
      details,
      purchases: [...purchases, purchase]
        .sort((a, b) => a[1] - b[1])
        .slice(-this.settings.historyLength),
    }));
  }

  /** Deletes the details and the purchases. You can pass the id of a user whom you have already deleted. */
  async deleteProfile(user: UserOrId): Promise<void> {
    await this.profiles.remove(this.users.idOf(user));
  }

  /**
   * Encrypts every profile with the first of `keys`. `unreadable` has the ids of the users whose profile no
   * key decrypts.
   */
  reencrypt(): Promise<{ rewritten: number; unreadable: string[] }> {
    return this.profiles.reencrypt();
  }
}
