import { Inject, Injectable, Logger } from '@nestjs/common';
import { PasskeyError, validationFailed } from '../../errors/passkey.error.js';
import { setupError } from '../../errors/setup-error.js';
import { invalid } from '../../options/readers.js';
import { isRecord } from '../../request/json-values.js';
import { PasskeyStorage, type StorageTransaction } from '../../storage/passkey-storage.js';
import { canonicalEmail, type Account } from '../../users/account.js';
import { UserService } from '../../users/user.service.js';
import { SIGN_UP_CLASS, type PasskeySignUp } from './passkey-sign-up.js';

export function accountExists(): PasskeyError {
  return new PasskeyError('account_exists', 'This email already has an account.');
}

/** Creates the user of a sign-up, through the app's `signUp` class or else in the storage. */
@Injectable()
export class UserCreator {
  constructor(
    private readonly users: UserService,
    private readonly storage: PasskeyStorage,
    @Inject(SIGN_UP_CLASS) private readonly appClass: PasskeySignUp | undefined,
  ) {
    if (appClass && typeof appClass.create !== 'function')
      invalid('signUp', 'needs a create method');
  }

  /**
   * The unique index decides a race between two sign-ups. This look-up also finds an email that the app has
   * stored in another letter case, which the index may take for a different one.
   */
  async assertEmailIsFree(email: string): Promise<void> {
    if ((await this.users.findByEmail(email)).length > 0) throw accountExists();
  }

  /** For the steps before the prompt, so that the device does not keep a passkey that will be refused. */
  async assertCanCreate(email: string): Promise<void> {
    await this.assertEmailIsFree(email);
    // The app's class may restore a soft-deleted user, so only that class can say what it would refuse.
    if (await (this.appClass ?? this.storage.users)?.wouldRefuseEmail?.(email))
      throw refusedByIndex();
  }

  async create(
    { email, name }: { email: string; name: string },
    transaction: StorageTransaction,
  ): Promise<Account> {
    const user = await this.save({ email, name }, transaction);
    if (!isRecord(user)) throw setupError("the signUp class's create must return the new user.");

    // Recovery mails will go to the stored address, so it must be the one that the sign-up mail went to.
    const account = await this.users.using(transaction.storage).get(user);
    if (canonicalEmail(account.email) === email) return account;
    throw this.appClass
      ? setupError('the signUp class must store exactly the email that it is given.')
      : cannotBeStored();
  }

  private async save(
    fields: { email: string; name: string },
    { storage, manager }: StorageTransaction,
  ): Promise<unknown> {
    try {
      if (this.appClass) return await Promise.resolve(this.appClass.create(fields, manager));
      return await storage.users?.create(fields);
    } catch (error) {
      const refusal = storage.refusalOfNewUser?.(error);
      if (refusal === 'value does not fit') throw cannotBeStored();
      // A store outside this database has errors of its own, so only a look-up tells that it was a duplicate.
      if (refusal || !storage.users) await this.assertEmailIsFree(fields.email);
      if (refusal === 'duplicate') throw refusedByIndex();
      throw error;
    }
  }
}

function refusedByIndex(): PasskeyError {
  new Logger('Passkey').warn(
    'A unique index refused a sign-up, although no user has its email. The cause may be a soft-deleted user, an email that differs only in accents, or another unique column.',
  );
  return accountExists();
}

function cannotBeStored(): PasskeyError {
  return validationFailed({
    email: ['email or name is too long, or has a character that this site cannot store'],
  });
}
