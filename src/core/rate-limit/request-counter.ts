import {
  RateLimiterMemory,
  RateLimiterRedis,
  type RateLimiterAbstract,
} from 'rate-limiter-flexible';
import type { CircuitBreaker } from './circuit-breaker.js';

/**
 * Each key in memory holds a timer, so their number is limited. The key that was unused longest is dropped
 * first.
 */
const MAX_KEYS = 10_000;

/** The app's Redis client, with the circuit breaker that all counters share. */
export interface RedisWithBreaker {
  client: Record<string, unknown>;
  breaker: CircuitBreaker;
}

/**
 * Counts requests per key. A key's count lasts for `windowSeconds` from its first request. It counts in Redis
 * if the app has that, and in memory while Redis does not answer.
 */
export class RequestCounter {
  private readonly memory: RateLimiterMemory;
  private readonly keys = new Set<string>();
  private readonly inRedis?: RateLimiterRedis;

  constructor(
    name: string,
    private readonly points: number,
    private readonly redis: RedisWithBreaker | undefined,
    windowSeconds = 60,
  ) {
    const options = { keyPrefix: `passkey:${name}`, points, duration: windowSeconds };
    this.memory = new RateLimiterMemory(options);
    this.inRedis =
      redis &&
      new RateLimiterRedis({
        ...options,
        storeClient: redis.client,
        useRedisPackage: typeof redis.client.defineCommand !== 'function',
      });
  }

  /**
   * Counts one request. It returns the seconds that the client must wait, or 0 if the client is within the
   * limit.
   */
  async count(key: string): Promise<number> {
    const { consumedPoints, msBeforeNext } = await this.run((store) => {
      if (store === this.memory) this.markAsRecent(key);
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

  /** Keeps the keys in the order of their last use, so that a client who keeps sending is never forgotten. */
  private markAsRecent(key: string): void {
    this.keys.delete(key);
    this.keys.add(key);
    for (const oldest of this.keys) {
      if (this.keys.size <= MAX_KEYS) return;
      this.keys.delete(oldest);
      void this.memory.delete(oldest);
    }
  }

  private run<T>(command: (store: RateLimiterAbstract) => Promise<T>): Promise<T> {
    const { redis, inRedis } = this;
    const inMemory = () => command(this.memory);
    return redis && inRedis ? redis.breaker.run(() => command(inRedis), inMemory) : inMemory();
  }
}
