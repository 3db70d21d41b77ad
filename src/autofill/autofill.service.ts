import { Inject, Injectable } from '@nestjs/common';
import { readBody } from '../http/dto/read-body.js';
import type { EntityManager } from '../storage/entity-manager.js';
import { PasskeyStorage } from '../storage/passkey-storage.js';
import type { UserOrId } from '../users/account.js';
import { UserService } from '../users/user.service.js';
import { AUTOFILL_SETTINGS, type AutofillSettings } from './options.js';
import { ProfileDto, readPurchase, tidy, type AutofillDetails } from './profile.js';
import { ProfileRepository } from './profile.repository.js';
import { SuggestionBuilder, type AutofillSuggestions } from './suggestion-builder.js';

/** Users' saved details and purchases. It checks no passkey: guard the routes that call it. */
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

  /** The same service, working inside a TypeORM transaction of yours, as `PasskeyService.using` does. */
  using(manager: EntityManager): AutofillService {
    const storage = this.storage.using(manager);
    return new AutofillService(
      this.users.using(storage),
      this.profiles.using(manager),
      this.suggestionBuilder,
      storage,
      this.settings,
    );
  }

  async suggestions(user: UserOrId): Promise<AutofillSuggestions> {
    const account = await this.users.get(user);
    return this.suggestionBuilder.build(await this.profiles.read(account.id), account);
  }

  /** Replaces all four details; the purchases stay. */
  async saveProfile(user: UserOrId, given: AutofillDetails): Promise<AutofillSuggestions> {
    const details = tidy(readBody(new ProfileDto(), { body: given }));
    const account = await this.users.get(user);
    const profile = await this.profiles.change(account, (old) => ({ ...old, details }));
    return this.suggestionBuilder.build(profile, account);
  }

  /** `method` is a name. One with more than eight digits, as a card number has, is refused. */
  async recordPurchase(user: UserOrId, method: string, at = new Date()): Promise<void> {
    const purchase = readPurchase(method, at);
    await this.profiles.change(await this.users.get(user), ({ details, purchases }) => ({
      details,
      purchases: [...purchases, purchase]
        .sort((a, b) => a[1] - b[1])
        .slice(-this.settings.historyLength),
    }));
  }

  /** Deletes the details and the purchases. It works by id for a user who is already deleted. */
  async deleteProfile(user: UserOrId): Promise<void> {
    await this.profiles.remove(this.users.idOf(user));
  }

  /** Rewrites every profile under the first of `keys`. `unreadable` lists users' ids. */
  reencrypt(): Promise<{ rewritten: number; unreadable: string[] }> {
    return this.profiles.reencrypt();
  }
}
