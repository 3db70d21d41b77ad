import { CacheInterceptor } from '@nestjs/cache-manager';
import { delay, map, of, tap } from 'rxjs';

/** As many apps have it: keyed by URL, whatever `@CacheKey()` says. */
export class UrlCacheInterceptor extends CacheInterceptor {
  trackBy(context) {
    const { method, url } = context.switchToHttp().getRequest();
    return method === 'GET' ? url : undefined;
  }
}

/**
 * A cache that an app wrote itself. With `refreshes`, it answers from the cache without waiting for the
 * handler, which it runs in the background. `delayMs` is the time that its store takes.
 */
export function ownCache(keyOf, { refreshes = false, delayMs = 0, status = 200 } = {}) {
  return class OwnCacheInterceptor {
    kept = new Map();

    intercept(context, next) {
      const request = context.switchToHttp().getRequest();
      if (request.method !== 'GET') return next.handle();
      const key = keyOf(request);
      const fresh = next.handle().pipe(tap((answer) => this.kept.set(key, answer)));
      if (!this.kept.has(key)) return fresh;
      const stale = of(this.kept.get(key));
      if (refreshes) fresh.subscribe();
      context.switchToHttp().getResponse().status(status);
      return delayMs ? stale.pipe(delay(delayMs)) : stale;
    }
  };
}

export const byUrl = ({ originalUrl }) => originalUrl;
export const byPath = ({ url }) => url.split('?')[0];

export class EnvelopeInterceptor {
  intercept(_context, next) {
    return next.handle().pipe(map((data) => ({ data })));
  }
}
