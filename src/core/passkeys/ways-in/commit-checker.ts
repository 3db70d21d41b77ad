import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { Inject, Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import { SETTINGS, type Settings } from '../../options/settings.js';
import { FACTS } from '../../../storage/nonce-facts.js';
import { PasskeyStorage, type StorageTransaction } from '../../../storage/passkey-storage.js';
import { withTimeout } from '../../waiting/timeout.js';

const KEEP_ASKING_MS = 10 * 60_000;
const PAUSE_MS = 1000;

type Action = () => void;
export type AfterCommit = (action: Action) => Promise<void>;

/** A transaction that has done its work, and so may have been committed. */
interface Attempt<T> {
  result: T;
  actions: Action[];
  /** A nonce that the transaction has spent. */
  mark: string;
}

/**
 * The answer to a COMMIT can be late or lost, although the database has committed. This class then finds that out, so
 * that no change to an account goes without its event and its notice.
 */
@Injectable()
export class CommitChecker implements OnModuleDestroy {
  private readonly logger = new Logger('Passkey');
  private isStopped = false;

  constructor(
    private readonly storage: PasskeyStorage,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  onModuleDestroy(): void {
    this.isStopped = true;
  }

  /** @param lock - Takes a lock that `work` has taken too, and so waits until that transaction has ended. */
  async transaction<T>(
    work: (transaction: StorageTransaction, afterCommit: AfterCommit) => Promise<T>,
    lock: (storage: PasskeyStorage) => Promise<void>,
    userId?: string,
  ): Promise<T> {
    let lastAttempt: Attempt<T> | undefined;
    const workAndMark = async (transaction: StorageTransaction) => {
      lastAttempt = undefined;
      const actions: Action[] = [];
      const result = await work(transaction, (action) => {
        let hasRun = false;
        const runOnce = () => {
          if (!hasRun) action();
          hasRun = true;
        };
        actions.push(runOnce);
        return transaction.storage.afterCommit(runOnce);
      });
      const mark = FACTS.wasCommitted(randomUUID());
      if (actions.length > 0)
        await transaction.storage.nonces.spend(mark, Date.now() + KEEP_ASKING_MS);
      lastAttempt = { result, actions, mark };
      return result;
    };
    try {
      return await this.storage.transaction(workAndMark, userId);
    } catch (error) {
      const attempt = lastAttempt;
      if (!attempt?.actions.length) throw error;
      const outcome = this.wasCommitted(attempt.mark, lock, userId).then((isCommitted) => {
        if (!isCommitted) throw error;
        this.logger.warn(`A change to an account was committed, despite this: ${String(error)}`);
        for (const action of attempt.actions) action();
        return attempt.result;
      });
      // The caller waits only so long. The actions still run if the outcome comes later.
      return withTimeout(this.settings.databaseTimeoutMs, 'the check', () => outcome).catch(() => {
        throw error;
      });
    }
  }

  private async wasCommitted(
    mark: string,
    lock: (storage: PasskeyStorage) => Promise<void>,
    userId: string | undefined,
  ): Promise<boolean> {
    const giveUpAt = Date.now() + KEEP_ASKING_MS;
    while (Date.now() < giveUpAt && !this.isStopped) {
      try {
        return await this.storage.transaction(async ({ storage }) => {
          await lock(storage);
          return storage.nonces.isSpent(mark);
        }, userId);
      } catch {
        await setTimeout(PAUSE_MS, undefined, { ref: false });
      }
    }
    this.logger.error(
      'It is not known whether a change to an account was committed. It has had no event and no notice.',
    );
    return false;
  }
}
