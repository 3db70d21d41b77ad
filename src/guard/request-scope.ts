import type { ExecutionContext, Type } from '@nestjs/common';
import { ContextIdFactory, type ContextId, type ModuleRef } from '@nestjs/core';

/**
 * Nest keeps request-scoped instances under a context id. It gives a request such an id only if its
 * controller is request-scoped. Other requests get theirs from this map.
 */
const contextIds = new WeakMap<object, ContextId>();

/** Returns the instance of a class that serves this request, whether or not it is request-scoped. */
export function resolveForRequest<T>(
  moduleRef: ModuleRef,
  type: Type<T>,
  context: ExecutionContext,
): Promise<T> {
  // This is the object that Nest injects as `REQUEST`. In a GraphQL resolver, that is the GraphQL context.
  const request = context.getArgByIndex<object>(context.getType<string>() === 'graphql' ? 2 : 0);
  let contextId = contextIds.get(request);
  if (!contextId) {
    contextId = ContextIdFactory.getByRequest(request, ['raw', 'req']);
    contextIds.set(request, contextId);
    // If the app uses durable providers, its `ContextIdStrategy` supplies a payload. Nest's router adds that
    // to the request in the same way.
    moduleRef.registerRequestByContextId(Object.assign(request, contextId.payload), contextId);
  }
  return moduleRef.resolve(type, contextId);
}
