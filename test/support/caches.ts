import { CacheInterceptor } from '@nestjs/cache-manager';
import { map, of, tap } from 'rxjs';

/** As many apps have it: keyed by URL, whatever `@CacheKey()` says. */
export class UrlCacheInterceptor extends CacheInterceptor {
  trackBy(context) {
    const { method, url } = context.switchToHttp().getRequest();
    return method === 'GET' ? url : undefined;
  }
}

/** One that an app wrote itself, which knows nothing of `@nestjs/cache-manager`. */
export class OwnCacheInterceptor {
  kept = new Map();

  intercept(context, next) {
    const { method, url } = context.switchToHttp().getRequest();
    if (method !== 'GET') return next.handle();
    if (this.kept.has(url)) return of(this.kept.get(url));
    return next.handle().pipe(tap((answer) => this.kept.set(url, answer)));
  }
}

/** Answers from its cache at once, and runs the handler in the background to refresh it. */
export class RefreshingCacheInterceptor {
  kept = new Map();

  intercept(context, next) {
    const { method, url } = context.switchToHttp().getRequest();
    if (method !== 'GET') return next.handle();
    const fresh = next.handle().pipe(tap((answer) => this.kept.set(url, answer)));
    if (!this.kept.has(url)) return fresh;
    const stale = of(this.kept.get(url));
    fresh.subscribe();
    return stale;
  }
}

export class EnvelopeInterceptor {
  intercept(_context, next) {
    return next.handle().pipe(map((data) => ({ data })));
  }
}
