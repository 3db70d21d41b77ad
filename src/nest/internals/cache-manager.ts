import { applyDecorators, SetMetadata } from '@nestjs/common';

// These names belong to `@nestjs/cache-manager`. They cannot be imported, because the app may not have it.

/** The injection token of the app's cache. */
export const CACHE_MANAGER = 'CACHE_MANAGER';

/**
 * Keeps a route's responses out of `CacheInterceptor`, which has no decorator for that. It writes the
 * metadata that `@CacheKey()` and `@CacheTTL()` would write.
 */
export function NotCached(): MethodDecorator {
  return applyDecorators(
    // When the key is undefined, the interceptor does not use the cache.
    SetMetadata('cache_module:cache_key', () => undefined),
    // Version 3.0 of the interceptor, and subclasses that make their own key, still go on to ask for the TTL.
    // When that throws, they run the handler and store nothing.
    SetMetadata('cache_module:cache_ttl', () => {
      throw new Error('nestjs-passkey: the answers of this route must not be cached.');
    }),
  );
}
