import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { Injectable, Logger, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { PasskeyRequest, PasskeyResponse } from '../../core/request/http-exchange.js';
import { descriptionOf } from './route.decorator.js';

/** An Express response or a Fastify reply has this shape. */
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

const progressOf = new WeakMap<PasskeyRequest, Progress>();

/**
 * Keeps the app's cache interceptor from answering a GET request with another user's response. Nest gives a
 * route no way to opt out of a global interceptor, so this guard does two things:
 *
 * 1. Until the handler starts, it adds a random parameter to the URL. A cache that goes by URL then finds
 * nothing.
 * 2. If a successful response is about to be sent although the handler has not finished, it sends a 500
 * instead.
 *
 * It must be the last guard, so that the other guards see the real URL.
 */
@Injectable()
export class UncachedResponseGuard implements CanActivate {
  private readonly logger = new Logger('Passkey');

  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<PasskeyRequest>();
    const response = context.switchToHttp().getResponse<SendableResponse>();
    const progress: Progress = { restoreUrl: makeUrlUnique(request), hasHandlerFinished: false };
    progressOf.set(request, progress);

    const { isSameForEveryone } = descriptionOf(context.getHandler());
    const send = response.send.bind(response);
    response.send = (body) => {
      progress.restoreUrl();
      // This is set again here, because an interceptor may have marked every response as cacheable.
      if (!isSameForEveryone) response.header('Cache-Control', 'no-store');
      if (response.statusCode >= 300) return send(body);
      if (!progress.hasHandlerFinished) return send(this.refuse(context, response));
      // A page or a script is sent as the handler returned it, even if an interceptor has wrapped it in JSON.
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

/** Runs a request's handler, and records for `UncachedResponseGuard` when it starts and finishes. */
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
    // Some caches send their old response at once, and run the handler only to refresh their entry. This
    // pause lets the old response reach `send` first, where it is refused because the handler has not
    // finished.
    await setImmediate();
    progress.hasHandlerFinished = true;
  }
}

/**
 * Adds a random parameter to the URL, and returns the function that removes it. Fastify also has the URL in
 * `raw`.
 */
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
