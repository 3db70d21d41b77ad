import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import {
  Injectable,
  Logger,
  SetMetadata,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import type { PasskeyRequest, PasskeyResponse } from '../../request/http-exchange.js';

/** Express responses and Fastify replies both fit. */
interface SendableResponse extends PasskeyResponse {
  statusCode: number;
  send(body: unknown): unknown;
}

/** How far a GET request has come on its way from the guard to the handler. */
interface Progress {
  restoreUrl(): void;
  hasHandlerFinished: boolean;
  answer?: unknown;
}

const SAME_FOR_EVERYONE = 'nestjs-passkey:same-for-everyone';

/** Lets a GET route set a `Cache-Control` header other than `no-store`. */
export const SameForEveryone = () => SetMetadata(SAME_FOR_EVERYONE, true);

const progressOf = new WeakMap<PasskeyRequest, Progress>();

/**
 * Keeps the app's cache interceptor from answering a GET request with what another user read. Nest gives a
 * route no way to opt out of a global interceptor, so this takes two steps:
 *
 * 1. Until the handler starts, the URL has a random parameter, so that a cache keyed by URL finds nothing.
 * 2. If a success is about to be sent although the handler has not finished, a 500 is sent instead.
 *
 * It must be the last guard, so that the others see the real URL.
 */
@Injectable()
export class UncachedResponseGuard implements CanActivate {
  private readonly logger = new Logger('Passkey');

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<PasskeyRequest>();
    const response = context.switchToHttp().getResponse<SendableResponse>();
    const progress: Progress = { restoreUrl: makeUrlUnique(request), hasHandlerFinished: false };
    progressOf.set(request, progress);

    const isSameForEveryone = Reflect.hasMetadata(SAME_FOR_EVERYONE, context.getHandler());
    const send = response.send.bind(response);
    response.send = (body) => {
      progress.restoreUrl();
      // An interceptor may have marked every answer as fit for a shared cache.
      if (!isSameForEveryone) response.header('Cache-Control', 'no-store');
      if (response.statusCode >= 300) return send(body);
      if (!progress.hasHandlerFinished) return send(this.refuse(context, response));
      // A page or script goes out as it is, even if an interceptor has wrapped it in JSON.
      return send(typeof progress.answer === 'string' ? progress.answer : body);
    };
    return true;
  }

  private refuse(context: ExecutionContext, response: SendableResponse): string {
    this.logger.error(
      `An interceptor answered for ${context.getClass().name}, probably from a cache. That may be another user's answer, so it was not sent. Have the interceptor skip these routes.`,
    );
    response.statusCode = 500;
    response.header('Content-Type', 'application/json; charset=utf-8');
    return JSON.stringify({ statusCode: 500, message: 'Internal server error' });
  }
}

/** Runs the handler of a request, and tells `FreshAnswerGuard` of it. */
export async function trackHandler(
  request: PasskeyRequest,
  handle: () => unknown,
): Promise<unknown> {
  const progress = progressOf.get(request);
  if (!progress) return handle();
  progress.restoreUrl();
  try {
    return (progress.answer = await handle());
  } finally {
    // Some caches start the handler only to refresh themselves, and send their old answer without waiting.
    // This pause lets that answer arrive first, so that it is not taken for the handler's.
    await setImmediate();
    progress.hasHandlerFinished = true;
  }
}

/** Gives the function that puts the real URL back. On Fastify, Node's own request is in `raw`. */
function makeUrlUnique(request: PasskeyRequest & { raw?: PasskeyRequest }): () => void {
  const parameter = `no-cache=${randomUUID()}`;
  const places = [request, request.raw ?? request].flatMap((target) =>
    (['url', 'originalUrl'] as const).map((key) => ({ target, key, url: target[key] })),
  );
  const setUrls = (change: (url: string) => string) => {
    // Fastify has only getters for these, so they cannot be assigned.
    for (const { target, key, url } of places)
      if (url)
        Object.defineProperty(target, key, {
          value: change(url),
          writable: true,
          configurable: true,
        });
  };
  setUrls((url) => `${url}${url.includes('?') ? '&' : '?'}${parameter}`);
  return () => {
    setUrls((url) => url);
  };
}
