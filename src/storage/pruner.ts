import {
  Injectable,
  Logger,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { PasskeyStorage } from './passkey-storage.js';
import type { PrunableStore } from './store.js';

const INTERVAL_MS = 60_000;
const BATCH_SIZE = 500;
/**
 * Records are kept this long after they expire. A slow request, or an instance whose clock is behind, may
 * still take a challenge as valid, and must then find that it has been used.
 */
const GRACE_MS = 10 * 60_000;

/**
 * Deletes expired nonces and tokens in the background. It works in small batches, so that no lock is held
 * long.
 */
@Injectable()
export class Pruner implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger('Passkey');
  private timer?: NodeJS.Timeout;
  private running?: Promise<void>;
  private isStopped = false;

  constructor(private readonly storage: PasskeyStorage) {}

  onApplicationBootstrap(): void {
    this.timer = setInterval(() => void this.prune(), INTERVAL_MS).unref();
  }

  async onModuleDestroy(): Promise<void> {
    this.isStopped = true;
    clearInterval(this.timer);
    await this.running;
  }

  /** If a run is still going on, this waits for it and starts no second one. */
  prune(): Promise<void> {
    return (this.running ??= this.pruneAllStores()
      .catch((error: unknown) => {
        this.logger.warn(`Could not prune expired rows: ${String(error)}`);
      })
      .finally(() => (this.running = undefined)));
  }

  private async pruneAllStores(): Promise<void> {
    const expiredBefore = Date.now() - GRACE_MS;
    await this.pruneStore(this.storage.nonces, expiredBefore);
    await this.pruneStore(this.storage.tokens, expiredBefore);
  }

  private async pruneStore(store: PrunableStore, expiredBefore: number): Promise<void> {
    let mayHaveMore = true;
    while (mayHaveMore && !this.isStopped)
      mayHaveMore = (await store.prune(expiredBefore, BATCH_SIZE)) === BATCH_SIZE;
  }
}
