import { Injectable } from '@nestjs/common';
import { EventBus, type NoticeContext } from '../../events/event-bus.js';
import { FACTS } from '../../../storage/nonce-facts.js';
import {
  isInTransaction,
  PasskeyStorage,
  type StorageTransaction,
} from '../../../storage/passkey-storage.js';
import { PasskeyRepository } from '../passkey.repository.js';
import { CodeTable } from './code-table.js';
import { CommitChecker, type AfterCommit } from './commit-checker.js';
import { LockedAccount } from './locked-account.js';

type LockAccount = (userId: string, notice?: NoticeContext) => Promise<LockedAccount>;

/** Makes the changes to one account take turns, on all instances of the app. */
@Injectable()
export class AccountLock {
  /** The app's transaction, if this lock comes from `using`. */
  private joined?: StorageTransaction;

  constructor(
    private readonly storage: PasskeyStorage,
    private readonly passkeys: PasskeyRepository,
    private readonly events: EventBus,
    private readonly commits: CommitChecker,
    readonly codeTable: CodeTable,
  ) {}

  /** The same lock, held until the end of the app's transaction. */
  using(transaction: StorageTransaction): AccountLock {
    const { storage, passkeys, events, commits, codeTable } = this;
    const lock = new AccountLock(storage, passkeys, events, commits, codeTable);
    lock.joined = transaction;
    return lock;
  }

  /** Runs `work` in one transaction. After a conflict with another transaction, `work` may run again. */
  run<T>(
    userId: string,
    work: (account: LockedAccount) => Promise<T>,
    notice?: NoticeContext,
  ): Promise<T> {
    return this.transaction(async (lockAccount) => work(await lockAccount(userId, notice)), userId);
  }

  /** Like `run`, for work that learns inside the transaction whose account to lock. */
  async transaction<T>(
    work: (lockAccount: LockAccount, transaction: StorageTransaction) => Promise<T>,
    knownUserId?: string,
  ): Promise<T> {
    const hasCodes = await this.codeTable.mayHaveCodes();
    let lockedUserId = '';
    const run = (transaction: StorageTransaction, afterCommit: AfterCommit) => {
      const repository = this.passkeys.using(transaction.storage);
      const parts = { transaction, repository, events: this.events, hasCodes, afterCommit };
      return work(async (userId, notice = {}) => {
        await lock(transaction.storage, userId);
        lockedUserId = userId;
        return new LockedAccount(userId, await repository.listLatest(userId), { ...parts, notice });
      }, transaction);
    };
    const { joined } = this;
    if (joined && (await isInTransaction(joined.storage)))
      return run(joined, (action) => joined.storage.afterCommit(action));
    return this.commits.transaction(run, (storage) => lock(storage, lockedUserId), knownUserId);
  }
}

/**
 * `lockByUser` is not enough. It holds nothing for a user who has no passkey, and in a Galera cluster it holds on
 * one node only. But in every database, two transactions that write the same row take turns, or one of them runs
 * again. So each also writes a row that stands for the user.
 */
async function lock({ passkeys, nonces }: PasskeyStorage, userId: string): Promise<void> {
  await passkeys.lockByUser(userId);
  const row = FACTS.accountIsLocked(userId);
  await nonces.spend(row, 0);
  await nonces.refund(row);
}
