import { Inject, Injectable, Logger, type OnApplicationShutdown } from '@nestjs/common';
import ipaddr from 'ipaddr.js';
import { decodeBase64 } from '../crypto/base64.js';
import { digest } from '../crypto/digest.js';
import { Keyring } from '../crypto/keyring.js';
import { PasskeyError } from '../errors/passkey.error.js';
import { SETTINGS, type Settings } from '../options/settings.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import { headerOf, type HttpExchange, type PasskeyRequest } from '../request/http-exchange.js';
import { isBlank } from '../request/json-values.js';
import { CircuitBreaker } from './circuit-breaker.js';
import { RequestCounter, type RedisWithBreaker } from './request-counter.js';

/**
 * The key by which a client is counted. For IPv6 that is the /64 network, because one subscriber can use
 * every address in it.
 */
function networkOf({ ip = '' }: PasskeyRequest): string {
  // Some proxies add the port, which changes with each connection.
  const bare = ip.replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, '$1$3');
  if (!bare.includes(':')) return bare.slice(0, 64);
  if (!ipaddr.IPv6.isValid(bare)) return 'unknown';
  const address = ipaddr.process(bare);
  return address instanceof ipaddr.IPv6 ? address.parts.slice(0, 4).join(':') : address.toString();
}

export type LimitName = 'sign-in' | 'public' | 'mail' | 'register' | 'app-attest';

/**
 * Applies the rate limits. It tells clients apart by `request.ip`, so the app must trust its proxy, if it has
 * one.
 */
@Injectable()
export class RateLimitService implements OnApplicationShutdown {
  private readonly logger = new Logger('Passkey');
  private readonly counters = new Map<string, RequestCounter>();
  private readonly redis?: RedisWithBreaker;
  private readonly keyring: Keyring;
  private hasWarnedOfProxy = false;
  private hasWarnedOfKey = false;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
  ) {
    const client = settings.rateLimit?.redis;
    const breaker = new CircuitBreaker('Redis does not answer; rate limits are counted in memory.');
    this.redis = client && { client, breaker };
    this.keyring = new Keyring(settings.secret, 'rate limit keys');
  }

  /**
   * Counts a request, and refuses it if the client is over the limit. Each name has a count of its own. `mail` has the limit
   * `mailsPerMinute`, and all others have `perMinute`.
   *
   * `sign-in` shares the count of `public`, and then counts the request by the app's `rateLimit.key` too. The address comes
   * first, so that a client gains nothing by changing its key. The recovery routes are no `sign-in`, because a stranger who
   * uses up a user's key must not close their way back in as well.
   */
  async count(name: LimitName, exchange: HttpExchange): Promise<void> {
    const { rateLimit } = this.settings;
    if (!rateLimit) return;
    const perMinute = name === 'mail' ? rateLimit.mailsPerMinute : rateLimit.perMinute;
    await this.countByAddress(name === 'sign-in' ? 'public' : name, exchange, perMinute);
    if (name !== 'sign-in' || !rateLimit.key) return;

    const key = await this.appKeyOf(exchange.request, rateLimit.key);
    if (key === undefined) return;
    refuseIfMustWait(await this.counter('key', rateLimit.perMinutePerKey).count(key), exchange);
  }

  /** For a feature that has a limit of its own. Like the others, it holds only with the `rateLimit` option. */
  async countByAddress(name: string, exchange: HttpExchange, perMinute: number): Promise<void> {
    if (!this.settings.rateLimit) return;
    this.warnOfUntrustedProxy(exchange.request);
    refuseIfMustWait(
      await this.counter(name, perMinute).count(networkOf(exchange.request)),
      exchange,
    );
  }

  /**
   * Limits how often one client may try a password for one email, even if the `rateLimit` option is off. A
   * success does not reset the count, because two accounts can have emails that differ only in letter case.
   * The owner of one could then go on guessing the password of the other.
   */
  async countPasswordAttempt(
    exchange: HttpExchange,
    email: string,
    perMinute: number,
  ): Promise<void> {
    const key = this.conceal([networkOf(exchange.request), email]);
    refuseIfMustWait(await this.counter('passwords', perMinute).count(key), exchange);
  }

  /**
   * Limits how often one client may fail with one credential. It counts before the attempt and resets after a
   * success. If it counted after a failure, many parallel attempts could all start before the first was
   * counted.
   */
  async limitFailedAttempts<T>(
    exchange: HttpExchange,
    credentialId: string,
    work: () => Promise<T>,
  ): Promise<T> {
    const perMinute = this.settings.rateLimit?.failedAttempts;
    if (!perMinute) return work();
    const counter = this.counter('failures', perMinute);
    const key = digest(
      networkOf(exchange.request),
      decodeBase64(credentialId)?.toString('hex') ?? '',
    );
    refuseIfMustWait(await counter.count(key), exchange);
    const result = await work();
    await counter.reset(key);
    return result;
  }

  /** Returns the counter with this name. It counts even if the `rateLimit` option is off. */
  counter(name: string, limit: number, windowSeconds?: number): RequestCounter {
    // Realms may share a Redis server, but not their counts.
    const { realm } = this.staticOptions;
    const counter =
      this.counters.get(name) ??
      new RequestCounter(realm ? `realm-${realm}:${name}` : name, limit, this.redis, windowSeconds);
    this.counters.set(name, counter);
    return counter;
  }

  onApplicationShutdown(): void {
    for (const counter of this.counters.values()) counter.close();
  }

  private async appKeyOf(
    request: PasskeyRequest,
    keyOf: (request: PasskeyRequest, address: string) => unknown,
  ): Promise<string | undefined> {
    const address = networkOf(request);
    try {
      const parts = partsOfAppKey(await keyOf(request, address));
      return parts.length > 0 ? this.conceal(parts) : undefined;
    } catch (error) {
      // The client's body may be the cause, so this must neither be a 500 nor lift the limit. Only the kind
      // of error is logged, because its message may quote that body.
      if (!this.hasWarnedOfKey)
        this.logger.warn(
          `rateLimit.key threw, or returned something other than text, a number or a list of those (${error instanceof Error ? error.name : typeof error}). Such a request has its IP address as its key.`,
        );
      this.hasWarnedOfKey = true;
      return address;
    }
  }

  /**
   * Gives a key a fixed length, and hides it from whoever reads Redis. A plain hash would not hide an email,
   * because anyone can hash a list of emails and compare.
   */
  private conceal(parts: string[]): string {
    return this.keyring.mac(JSON.stringify(parts)).toString('hex');
  }

  private warnOfUntrustedProxy(request: PasskeyRequest): void {
    if (this.hasWarnedOfProxy || request.ip !== request.socket?.remoteAddress) return;
    const forwarded = ['x-forwarded-for', 'forwarded', 'x-real-ip'].map((name) =>
      headerOf(request, name),
    );
    if (!forwarded.some(Boolean) || forwarded[0] === request.ip) return;
    this.hasWarnedOfProxy = true;
    this.logger.warn(
      "Requests come through a proxy that the app does not trust, so all clients share one rate limit. Set Express's 'trust proxy' or Fastify's trustProxy.",
    );
  }
}

function refuseIfMustWait(seconds: number, { response }: HttpExchange): void {
  if (seconds === 0) return;
  response.header('Retry-After', String(seconds));
  throw new PasskeyError('rate_limited', `Too many requests; try again in ${seconds} seconds.`);
}

/**
 * Reads what the app's `rateLimit.key` returned, which may come straight from a request's body. It returns
 * the key's parts, in a form in which letter case and the spaces around them do not matter. The list is empty
 * if the request has no key. It throws if the value cannot be a key.
 */
function partsOfAppKey(key: unknown): string[] {
  const parts: unknown[] = Array.isArray(key) ? key : [key];
  if (parts.some(isBlank)) return [];
  return parts.map((part) => {
    if (typeof part !== 'string' && typeof part !== 'number' && typeof part !== 'bigint')
      throw new TypeError('A key must be text, a number or a list of those.');
    return String(part).trim().toLowerCase().normalize('NFC');
  });
}
