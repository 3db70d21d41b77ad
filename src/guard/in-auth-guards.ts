import { AsyncLocalStorage } from 'node:async_hooks';
import type { ExecutionContext } from '@nestjs/common';
import { HandshakeRequest } from '../request/handshake-request.js';
import type { PasskeyRequest } from '../request/http-exchange.js';
import { exchangeOf } from './execution-context.js';
import { RequestContext } from './request-context.js';

// One of `authGuards` may be a list of Passport strategies that has `passkey` in it. That strategy must be able
// to tell that it was called from there.

const markedRequests = new WeakSet<PasskeyRequest>();
const requestOfCaller = new AsyncLocalStorage<PasskeyRequest>();

export function isInAuthGuards(request: PasskeyRequest): boolean {
  return markedRequests.has(request) || requestOfCaller.getStore() === request;
}

/**
 * GraphQL's resolvers share a request, so a mark on it would also be seen by their own guards. Only
 * `AsyncLocalStorage` tells those apart. On Node 20 it slows down every promise of the process, so it is not
 * used for a request that is known to have one handler.
 */
export async function markAsInAuthGuards<T>(
  context: ExecutionContext,
  work: () => Promise<T>,
): Promise<T> {
  const { request } = exchangeOf(context);
  const mayBeFromResolver =
    context instanceof RequestContext
      ? !(request instanceof HandshakeRequest)
      : context.getType() !== 'http';
  if (mayBeFromResolver) return requestOfCaller.run(request, work);
  markedRequests.add(request);
  return work().finally(() => markedRequests.delete(request));
}
