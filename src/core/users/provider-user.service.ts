import { forwardRef, Inject, Injectable, type OnModuleInit, type Type } from '@nestjs/common';
import { setupError } from '../errors/setup-error.js';
import { isRecord } from '../request/json-values.js';
import type { Account, PasskeyAccount, UserOrId } from './account.js';
import { UserService } from './user.service.js';

/**
 * Finds users that are not a TypeORM entity. Give the class as the `users` option. The object that it returns
 * is the one that `@PasskeyUser()` and your policies get.
 *
 * @example
 * ```ts
 * export class DirectoryUsers implements PasskeyUserProvider {
 *   findById(id: string) {
 *     return directory.byId(id); // { id, name, email }, or undefined
 *   }
 *
 *   findByEmail(email: string) {
 *     return directory.byEmail(email);
 *   }
 * }
 * ```
 */
export interface PasskeyUserProvider<User extends PasskeyAccount = PasskeyAccount> {
  /** `id` is always a string, even if your users' ids are numbers. */
  findById(id: string): Promise<User | null | undefined> | User | null | undefined;
  /** `email` is trimmed and in lower case. Match it without regard to letter case. */
  findByEmail(email: string): Promise<User | null | undefined> | User | null | undefined;
}

/** The `UserService` of an app whose `users` option is a provider class. */
export class ProviderUserService extends UserService implements OnModuleInit {
  constructor(private readonly provider: PasskeyUserProvider) {
    const asList = (user: object | null | undefined) => (user ? [user] : []);
    super({
      fieldsOf: (user) => user as PasskeyAccount,
      findById: async (id) => asList(await provider.findById(id)),
      findByEmail: async (email) => asList(await provider.findByEmail(email)),
    });
  }

  /**
   * Makes a subclass into which Nest injects the app's provider. It uses `forwardRef`, because that provider
   * may inject `PasskeyService`, which in turn needs this class.
   */
  static injecting(providerClass: Type<object>): Type<ProviderUserService> {
    @Injectable()
    class InjectedUserService extends ProviderUserService {
      constructor(@Inject(forwardRef(() => providerClass)) provider: PasskeyUserProvider) {
        super(provider);
      }
    }
    return InjectedUserService;
  }

  using(): UserService {
    return new ProviderUserServiceInTransaction(this.provider);
  }

  onModuleInit(): void {
    const { provider } = this;
    if (typeof provider.findById !== 'function' || typeof provider.findByEmail !== 'function') {
      throw setupError(
        `users is ${provider.constructor.name}, which is neither an @Entity() nor a provider with findById and findByEmail.`,
      );
    }
  }
}

/**
 * The app's provider cannot see a user whom the transaction has created but not yet committed. So if the app
 * passes a user object that has an email, that object is used as it is, and the provider is not asked.
 */
class ProviderUserServiceInTransaction extends ProviderUserService {
  override async get(user: UserOrId): Promise<Account> {
    const given = isRecord(user) && user.email !== undefined ? this.toAccount(user) : undefined;
    return given ?? super.get(user);
  }
}
