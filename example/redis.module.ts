import { Injectable, Module, type OnApplicationShutdown } from '@nestjs/common';
import { Redis } from 'ioredis';
import { env } from './environment.js';

/** With `REDIS_URL`, the client through which instances share their rate limits. */
@Injectable()
export class SharedRedis implements OnApplicationShutdown {
  readonly client = env.REDIS_URL
    ? // The module logs an outage itself, and all limits are counted in memory meanwhile.
      new Redis(env.REDIS_URL, { commandTimeout: 1000 }).on('error', () => undefined)
    : undefined;

  onApplicationShutdown(): void {
    this.client?.disconnect();
  }
}

@Module({ providers: [SharedRedis], exports: [SharedRedis] })
export class RedisModule {}
