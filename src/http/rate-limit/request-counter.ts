import {
  RateLimiterMemory,
  RateLimiterRedis,
  type RateLimiterAbstract,
} from 'rate-limiter-flexible';
import type { CircuitBreaker } from './circuit-breaker.js';

const WINDOW_SECONDS = 60;
/** Each key in memory holds a timer. Past this many, the longest idle is forgotten early. */
const MAX_KEYS = 10_000;

/** The app's Redis client, with the breaker that all limiters share. */
export interface RedisWithBreaker {
  client: Record<string, unknown>;
  breaker: CircuitBreaker;
}

/** Counts by the minute: in Redis where there is one, and in memory while it does not answer. */
export class RequestCounter {
  private readonly memory: RateLimiterMemory;
  private readonly keys = new Set<string>();
  private readonly shared?: RateLimiterRedis;

  constructor(
    name: string,
    private readonly points: number,
    private readonly redis: RedisWithBreaker | undefined,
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
    const { consumedPoints, msBeforeNext } = await this.run((store) => {
      if (store === this.memory) this.remember(key);
      return store.penalty(key);
    });
    return consumedPoints > this.points ? Math.max(1, Math.ceil(msBeforeNext / 1000)) : 0;
  }

  async reset(key: string): Promise<void> {
    await this.run((store) => store.delete(key));
  }

  close(): void {
    for (const key of this.keys) void this.memory.delete(key);
  }

  /** Keeps the keys in the order of their last use, so that one which keeps coming is never dropped. */
  private remember(key: string): void {
    this.keys.delete(key);
    this.keys.add(key);
    for (const oldest of this.keys) {
      if (this.keys.size <= MAX_KEYS) return;
      this.keys.delete(oldest);
      void this.memory.delete(oldest);
    }
  }

  private run<T>(command: (store: RateLimiterAbstract) => Promise<T>): Promise<T> {
    const { redis, shared } = this;
    const inMemory = () => command(this.memory);
    return redis && shared ? redis.breaker.run(() => command(shared), inMemory) : inMemory();
  }
}
