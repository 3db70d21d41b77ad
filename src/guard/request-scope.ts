import type { ExecutionContext, Type } from '@nestjs/common';
import { ContextIdFactory, type ContextId, type ModuleRef } from '@nestjs/core';

/** Nest gives a request an id only if its controller is request-scoped. Other requests get one here. */
const contextIds = new WeakMap<object, ContextId>();

/** Gives the instance of a class that serves this request, whether or not it is request-scoped. */
export function resolveForRequest<T>(
  moduleRef: ModuleRef,
  type: Type<T>,
  context: ExecutionContext,
): Promise<T> {
  // What Nest injects as REQUEST: in a GraphQL resolver, that is the GraphQL context.
  const request = context.getArgByIndex<object>(context.getType<string>() === 'graphql' ? 2 : 0);
  let contextId = contextIds.get(request);
  if (!contextId) {
    contextId = ContextIdFactory.getByRequest(request, ['raw', 'req']);
    contextIds.set(request, contextId);
    // The payload comes from the app's strategy for durable providers. Nest's router adds it too.
    moduleRef.registerRequestByContextId(Object.assign(request, contextId.payload), contextId);
  }
  return moduleRef.resolve(type, contextId);
}
