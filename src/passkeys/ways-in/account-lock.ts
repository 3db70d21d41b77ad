import { Injectable } from '@nestjs/common';
import { EventBus, type NoticeContext } from '../../events/event-bus.js';
import { nonceForFact } from '../../storage/nonce-ids.js';
import { PasskeyStorage } from '../../storage/passkey-storage.js';
import { PasskeyRepository } from '../passkey.repository.js';
import { CodeTable } from './code-table.js';
import { LockedAccount } from './locked-account.js';

/** Makes the changes to one account take turns, on all instances of the app. */
@Injectable()
export class AccountLock {
  constructor(
    private readonly storage: PasskeyStorage,
    private readonly passkeys: PasskeyRepository,
    private readonly events: EventBus,
    readonly codeTable: CodeTable,
  ) {}

  /** The same lock, held until the end of the transaction in which `storage` works. */
  using(storage: PasskeyStorage): AccountLock {
    return new AccountLock(storage, this.passkeys, this.events, this.codeTable);
  }

  /** Runs `work` in one transaction. After a conflict with another transaction, `work` may run again. */
  async run<T>(
    userId: string,
    work: (account: LockedAccount) => Promise<T>,
    notice: NoticeContext = {},
  ): Promise<T> {
    const hasCodes = await this.codeTable.mayHaveCodes();
    const lockAndWork = async ({ storage }: { storage: PasskeyStorage }) => {
      await lock(storage, userId);
      const repository = this.passkeys.using(storage);
      const parts = { storage, repository, events: this.events, hasCodes, notice };
      return work(new LockedAccount(userId, await repository.listLatest(userId), parts));
    };
    const { storage } = this;
    return (await isInTransaction(storage))
      ? lockAndWork({ storage })
      : storage.transaction(lockAndWork);
  }
}

/**
 * `lockByUser` is not enough. It holds nothing for a user who has no passkey, and in a Galera cluster it holds on
 * one node only. But in every database, two transactions that write the same row take turns, or one of them runs
 * again. So each also writes a row that stands for the user.
 */
async function lock({ passkeys, nonces }: PasskeyStorage, userId: string): Promise<void> {
  await passkeys.lockByUser(userId);
  const row = nonceForFact('account lock', userId);
  await nonces.spend(row, 0);
  await nonces.refund(row);
}

/** The app may pass a manager that is in no transaction. Only then does `afterCommit` run its action at once. */
async function isInTransaction(storage: PasskeyStorage): Promise<boolean> {
  let isWaiting = true;
  await storage.afterCommit(() => (isWaiting = false));
  return isWaiting;
}
