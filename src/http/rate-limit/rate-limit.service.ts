import { Inject, Injectable, Logger, type OnApplicationShutdown } from '@nestjs/common';
import ipaddr from 'ipaddr.js';
import { decodeBase64 } from '../../crypto/base64.js';
import { digest } from '../../crypto/digest.js';
import { PasskeyError } from '../../errors/passkey.error.js';
import { SETTINGS, type Settings } from '../../options/settings.js';
import type { HttpExchange, PasskeyRequest } from '../../request/http-exchange.js';
import { headerOf } from '../../request/read-request.js';
import { CircuitBreaker } from './circuit-breaker.js';
import { RequestCounter, type RedisWithBreaker } from './request-counter.js';

/** An IPv4 address, or an IPv6 one's /64: a single subscriber has all of that to choose from. */
function networkOf({ ip = '' }: PasskeyRequest): string {
  // Some proxies add the port, which changes with each connection.
  const bare = ip.replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, '$1$3');
  if (!bare.includes(':')) return bare.slice(0, 64);
  if (!ipaddr.IPv6.isValid(bare)) return 'unknown';
  const address = ipaddr.process(bare);
  return address instanceof ipaddr.IPv6 ? address.parts.slice(0, 4).join(':') : address.toString();
}

/** Limits by the client's address, as the framework sees it. */
@Injectable()
export class RateLimitService implements OnApplicationShutdown {
  private readonly logger = new Logger('Passkey');
  private readonly limiters = new Map<string, RequestCounter>();
  private readonly redis?: RedisWithBreaker;
  private hasWarned = false;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    const client = settings.rateLimit?.redis;
    const breaker = new CircuitBreaker('Redis does not answer; rate limits are counted in memory.');
    this.redis = client && { client, breaker };
  }

  /** The ceiling that the public routes share, or under another name one of a feature's own. */
  async countRequest(
    exchange: HttpExchange,
    name = 'public',
    perMinute = this.settings.rateLimit?.perMinute,
  ): Promise<void> {
    if (!this.settings.rateLimit || !perMinute) return;
    this.warnOfProxy(exchange.request);
    refuseFor(await this.limiter(name, perMinute).count(networkOf(exchange.request)), exchange);
  }

  /** Counts first and forgives on success, so that parallel attempts cannot outrun the count. */
  async limitFailedAttempts<T>(
    exchange: HttpExchange,
    credentialId: string,
    work: () => Promise<T>,
  ): Promise<T> {
    const perMinute = this.settings.rateLimit?.failedAttempts;
    if (!perMinute) return work();
    const limiter = this.limiter('failures', perMinute);
    const key = digest(
      networkOf(exchange.request),
      decodeBase64(credentialId)?.toString('hex') ?? '',
    );
    refuseFor(await limiter.count(key), exchange);
    const result = await work();
    await limiter.reset(key);
    return result;
  }

  onApplicationShutdown(): void {
    for (const limiter of this.limiters.values()) limiter.close();
  }

  private limiter(name: string, perMinute: number): RequestCounter {
    const limiter = this.limiters.get(name) ?? new RequestCounter(name, perMinute, this.redis);
    this.limiters.set(name, limiter);
    return limiter;
  }

  private warnOfProxy(request: PasskeyRequest): void {
    if (this.hasWarned || request.ip !== request.socket?.remoteAddress) return;
    const forwarded = ['x-forwarded-for', 'forwarded', 'x-real-ip'].map((name) =>
      headerOf(request, name),
    );
    if (!forwarded.some(Boolean) || forwarded[0] === request.ip) return;
    this.hasWarned = true;
    this.logger.warn(
      "Requests come through a proxy that the app does not trust, so all clients share one rate limit. Set Express's 'trust proxy' or Fastify's trustProxy.",
    );
  }
}

function refuseFor(seconds: number, { response }: HttpExchange): void {
  if (seconds === 0) return;
  response.header('Retry-After', String(seconds));
  throw new PasskeyError('rate_limited', `Too many requests; try again in ${seconds} seconds.`);
}
