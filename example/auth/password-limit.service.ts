import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import ipaddr from 'ipaddr.js';
import { RateLimiterMemory, RateLimiterRedis } from 'rate-limiter-flexible';
import type { RateLimiterAbstract } from 'rate-limiter-flexible';
import { SharedRedis } from '../redis.module.js';

/** One subscriber can use every address of an IPv6 /64 network, so those count as one. */
function networkOf(ip: string): string {
  if (!ipaddr.isValid(ip)) return 'unknown';
  const address = ipaddr.process(ip);
  return address instanceof ipaddr.IPv6 ? address.parts.slice(0, 4).join(':') : address.toString();
}

/**
 * Limits the wrong passwords that one IP address may send in a minute. There is no count for an email alone,
 * because a stranger could use that up to keep its owner out.
 */
@Injectable()
export class PasswordLimit {
  private readonly perAddress: RateLimiterAbstract;
  private readonly perAddressAndEmail: RateLimiterAbstract;

  constructor({ client }: SharedRedis) {
    const perMinute = (points: number, keyPrefix: string) => {
      const options = { points, keyPrefix, duration: 60 };
      const inMemory = new RateLimiterMemory(options);
      const whileRedisIsDown = { insuranceLimiter: inMemory, rejectIfRedisNotReady: true };
      return client
        ? new RateLimiterRedis({ ...options, ...whileRedisIsDown, storeClient: client })
        : inMemory;
    };
    this.perAddress = perMinute(100, 'example:passwords');
    this.perAddressAndEmail = perMinute(10, 'example:passwords-for-email');
  }

  /**
   * Returns the seconds that the client must wait, or 0. Call it before checking the password. Otherwise
   * many parallel guesses would all start before the first was counted.
   */
  async count(ip: string, email: string): Promise<number> {
    for (const [limiter, key] of this.countsOf(ip, email)) {
      const { consumedPoints, msBeforeNext } = await limiter.penalty(key);
      if (consumedPoints > limiter.points) return Math.max(1, Math.ceil(msBeforeNext / 1000));
    }
    return 0;
  }

  /** Takes back the attempt that had the right password. The wrong ones still count. */
  async takeBack(ip: string, email: string): Promise<void> {
    for (const [limiter, key] of this.countsOf(ip, email)) await limiter.reward(key);
  }

  private countsOf(ip: string, email: string): [RateLimiterAbstract, string][] {
    const network = networkOf(ip);
    return [
      [this.perAddress, network],
      [this.perAddressAndEmail, `${network}:${createHash('sha256').update(email).digest('hex')}`],
    ];
  }
}
