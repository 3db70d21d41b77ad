import { forwardRef, Inject, Injectable, type OnModuleInit, type Type } from '@nestjs/common';
import { setupError } from '../errors/setup-error.js';
import { isRecord } from '../request/json-values.js';
import {
  UserService,
  type Account,
  type PasskeyAccount,
  type PasskeyUserProvider,
  type UserOrId,
} from './user.service.js';

/** Users that the app's own provider finds. */
export class ProviderUserService extends UserService implements OnModuleInit {
  readonly areEntities = false;
  readonly joined = false;

  constructor(private readonly provider: PasskeyUserProvider) {
    super();
  }

  /** The class for Nest to build. It uses `forwardRef`, since the provider may inject `PasskeyService`. */
  static injecting(type: Type<object>): Type<ProviderUserService> {
    @Injectable()
    class InjectedUsers extends ProviderUserService {
      constructor(@Inject(forwardRef(() => type)) provider: PasskeyUserProvider) {
        super(provider);
      }
    }
    return InjectedUsers;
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

  protected fieldsOf(user: object): PasskeyAccount {
    return user as PasskeyAccount;
  }

  protected async loadById(id: string): Promise<object[]> {
    const user = await this.provider.findById(id);
    return user ? [user] : [];
  }

  protected async loadByEmail(email: string): Promise<object[]> {
    const user = await this.provider.findByEmail(email);
    return user ? [user] : [];
  }
}

/** The provider cannot see into the app's transaction, so a user object with an email is taken as it is. */
class ProviderUserServiceInTransaction extends ProviderUserService {
  override async get(user: UserOrId): Promise<Account> {
    const [given] = isRecord(user) && user.email !== undefined ? this.accounts([user]) : [];
    return given ?? super.get(user);
  }
}
