import { applyDecorators, SetMetadata } from '@nestjs/common';

/**
 * Keeps a route's answers out of `CacheInterceptor`, which has no decorator for that. It sets what
 * `@CacheKey()` and `@CacheTTL()` would, so that `@nestjs/cache-manager` need not be installed.
 */
export function NotCached(): MethodDecorator {
  return applyDecorators(
    // Without a key, the interceptor does not touch the cache.
    SetMetadata('cache_module:cache_key', () => undefined),
    // Version 3.0, and subclasses that make their own key, go on to ask for the TTL. When that throws,
    // they run the handler and store nothing.
    SetMetadata('cache_module:cache_ttl', () => {
      throw new Error('nestjs-passkey: the answers of this route must not be cached.');
    }),
  );
}
