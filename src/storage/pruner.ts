import {
  Logger,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
  type Type,
} from '@nestjs/common';
import type { Database } from './typeorm/database/database.js';

const INTERVAL_MS = 60_000;
const BATCH_ROWS = 500;
/** A spent challenge must outlive its expiry: a request may be slow, or a clock behind. */
const GRACE_MS = 10 * 60_000;

/** Deletes expired rows in the background, in batches small enough to hold no lock for long. */
export class Pruner implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger('Passkey');
  private timer?: NodeJS.Timeout;
  private running?: Promise<void>;
  private stopped = false;

  constructor(
    private readonly database: Database,
    private readonly entities: readonly Type<{ id: string; expiresAt: number }>[],
  ) {}

  onApplicationBootstrap(): void {
    this.timer = setInterval(() => void this.prune(), INTERVAL_MS).unref();
  }

  async onModuleDestroy(): Promise<void> {
    this.stopped = true;
    clearInterval(this.timer);
    await this.running;
  }

  prune(): Promise<void> {
    return (this.running ??= this.deleteExpired()
      .catch((error: unknown) => {
        this.logger.warn(`Could not prune expired rows: ${String(error)}`);
      })
      .finally(() => (this.running = undefined)));
  }

  private async deleteExpired(): Promise<void> {
    const before = Date.now() - GRACE_MS;
    for (const entity of this.entities) {
      for (let found = BATCH_ROWS; found === BATCH_ROWS && !this.stopped;) {
        const rows = await this.database.select(entity, 'expired', (query) =>
          query
            .select('expired.id')
            .where('expired.expiresAt < :before', { before })
            .limit(BATCH_ROWS),
        );
        await this.database.delete(
          entity,
          rows.map(({ id }) => id),
        );
        found = rows.length;
      }
    }
  }
}
