import { Injectable } from '@nestjs/common';
import { setupError } from '../errors/setup-error.js';
import { isRecord } from '../request/json-values.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import type { FoundPasskey } from '../../storage/passkey.store.js';
import type { UserStore } from '../../storage/user.store.js';
import {
  accountExists,
  canonicalEmail,
  idToString,
  userIsGone,
  type Account,
  type UserOrId,
} from './account.js';

/**
 * Finds the app's users, which are either an entity in the storage or behind the app's user provider. Both
 * may match loosely, so this class checks that each user found has exactly the id or email that was asked
 * for.
 */
export abstract class UserService {
  constructor(private readonly store: UserStore) {}

  /** The same service, for the app's transaction in which `storage` works. */
  abstract using(storage: PasskeyStorage): UserService;

  async find(id: string): Promise<Account | undefined> {
    return this.toAccounts(await this.store.findById(id)).find((account) => account.id === id);
  }

  /** Loads the user again, even if it is given an object, and refuses one who no longer exists. */
  async get(user: UserOrId): Promise<Account> {
    const account = await this.find(this.idOf(user));
    if (!account) throw userIsGone();
    return account;
  }

  /**
   * `email` must be in canonical form. There can be several users, if their emails differ only in letter
   * case.
   */
  async findByEmail(email: string): Promise<Account[]> {
    const accounts = this.toAccounts(await this.store.findByEmail(email));
    return accounts.filter((account) => canonicalEmail(account.email) === email);
  }

  /**
   * A unique index decides a race for an email. This look-up also finds one that the app has stored in another letter
   * case, which the index may take for a different one.
   */
  async assertEmailIsFree(email: string): Promise<void> {
    if ((await this.findByEmail(email)).length > 0) throw accountExists();
  }

  /** This method needs no query if the storage has loaded the owner together with the passkey. */
  async ownerOf({ passkey, owner }: FoundPasskey): Promise<Account | undefined> {
    if (owner === undefined) return this.find(String(passkey.userId));
    return owner ? this.toAccount(owner) : undefined;
  }

  idOf(user: UserOrId): string {
    const id = idToString(isRecord(user) ? this.store.fieldsOf(user).id : user);
    if (id === undefined) throw setupError('this call needs a saved user, or the id of one.');
    return id;
  }

  /** Returns undefined for a user who has no id. */
  protected toAccount(user: object): Account | undefined {
    const fields = this.store.fieldsOf(user);
    const id = idToString(fields.id);
    if (id === undefined && fields.id)
      throw setupError(
        `a user's id must be text or a whole number, and this one is not (${typeof fields.id}).`,
      );
    if (id === undefined) return undefined;
    const { name } = fields;
    return {
      id,
      originalId: typeof fields.id === 'number' ? fields.id : id,
      name: typeof name === 'string' ? name : '',
      email: typeof fields.email === 'string' ? fields.email : '',
      user,
    };
  }

  private toAccounts(users: object[]): Account[] {
    return users.flatMap((user) => this.toAccount(user) ?? []);
  }
}

/** The `UserService` of an app whose `users` option is an entity. */
@Injectable()
export class EntityUserService extends UserService {
  constructor(storage: PasskeyStorage) {
    const { users } = storage;
    if (!users) throw setupError('this storage keeps no users; give a provider class as users.');
    super(users);
  }

  using(storage: PasskeyStorage): UserService {
    return new EntityUserService(storage);
  }
}
