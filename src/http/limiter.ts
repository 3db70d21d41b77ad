import {
  RateLimiterMemory,
  RateLimiterRedis,
  type RateLimiterAbstract,
} from 'rate-limiter-flexible';
import type { SharedStore } from './shared-store.js';

const WINDOW_SECONDS = 60;

/** Counts by the minute: in Redis where there is one, and in memory while it does not answer. */
export class Limiter {
  private readonly memory: RateLimiterMemory;
  private readonly shared?: RateLimiterRedis;

  constructor(
    name: string,
    private readonly points: number,
    private readonly redis: SharedStore | undefined,
  ) {
    const options = { keyPrefix: `passkey:${name}`, points, duration: WINDOW_SECONDS };
    this.memory = new RateLimiterMemory(options);
    this.shared =
      redis &&
      new RateLimiterRedis({
        ...options,
        storeClient: redis.client,
        useRedisPackage: typeof redis.client.defineCommand !== 'function',
      });
  }

  /** Counts one, and gives the seconds to wait: 0 within the limit. */
  async count(key: string): Promise<number> {
    const { consumedPoints, msBeforeNext } = await this.run((store) => store.penalty(key));
    return consumedPoints > this.points ? Math.max(1, Math.ceil(msBeforeNext / 1000)) : 0;
  }

  async reset(key: string): Promise<void> {
    await this.run((store) => store.delete(key));
  }

  /** Each key in memory holds a timer. */
  close(): void {
    for (const { key } of this.memory.dump().storage) void this.memory.delete(key);
  }

  private run<T>(command: (store: RateLimiterAbstract) => Promise<T>): Promise<T> {
    const { redis, shared } = this;
    const inMemory = () => command(this.memory);
    return redis && shared ? redis.run(() => command(shared), inMemory) : inMemory();
  }
}
