import { setImmediate } from 'node:timers/promises';
import {
  HttpException,
  Injectable,
  Logger,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { exchangeOf } from '../guard/execution-context.js';
import { resolveForRequest } from '../guard/request-scope.js';
import type { PasskeyRequest, PasskeyResponse } from '../options/http-exchange.js';

/** Express responses and Fastify replies both fit. */
interface SendableResponse extends PasskeyResponse {
  statusCode: number;
  send(body: unknown): unknown;
}

/** The answer of each request whose handler has finished. */
const answers = new WeakMap<PasskeyRequest, unknown>();

/** Runs a GET handler, and notes its answer for `FreshAnswerGuard`. */
export async function recordAnswer(
  request: PasskeyRequest,
  handle: () => unknown,
): Promise<unknown> {
  const answer = await handle();
  // Some caches start the handler only to refresh themselves, and send their old answer without waiting.
  // This pause lets that answer arrive first, so that it is not taken for the handler's.
  await setImmediate();
  answers.set(request, answer);
  return answer;
}

/**
 * Makes sure that a GET request is answered by its own handler.
 *
 * A global cache interceptor that is keyed by URL skips the handler, and sends what another user read.
 * Nothing in Nest lets a route opt out of a global interceptor, so the check is made where the answer
 * leaves: in this one response's `send`. This must be the last guard, since it may run the handler.
 */
@Injectable()
export class FreshAnswerGuard implements CanActivate {
  private readonly logger = new Logger('Passkey');
  private hasWarned = false;

  constructor(private readonly moduleRef: ModuleRef) {}

  canActivate(context: ExecutionContext): boolean {
    const { request } = exchangeOf(context);
    const response = context.switchToHttp().getResponse<SendableResponse>();
    const send = response.send.bind(response);
    let isAnsweringAgain = false;

    response.send = (body) => {
      // Fastify calls `send` once more if nothing has been sent when the route returns.
      if (isAnsweringAgain) return response;
      if (response.statusCode !== 200) return send(body);
      if (answers.has(request)) {
        // A page or script goes out as it is, even if an interceptor has wrapped it in JSON.
        const answer = answers.get(request);
        return send(typeof answer === 'string' ? answer : body);
      }
      isAnsweringAgain = true;
      this.answerAgain(context, response).then(send).catch(this.logError);
      return response;
    };
    return true;
  }

  /** Runs the handler past the app's interceptors, and gives the text to send. */
  private async answerAgain(
    context: ExecutionContext,
    response: SendableResponse,
  ): Promise<string> {
    this.warnOnce(context);
    response.header('Content-Type', 'application/json; charset=utf-8');
    try {
      const controller = await resolveForRequest<unknown>(
        this.moduleRef,
        context.getClass(),
        context,
      );
      const answer: unknown = await context
        .getHandler()
        .call(controller, exchangeOf(context).request);
      return typeof answer === 'string' ? answer : JSON.stringify(answer);
    } catch (error) {
      if (error instanceof HttpException) {
        response.statusCode = error.getStatus();
        return JSON.stringify(error.getResponse());
      }
      this.logError(error);
      response.statusCode = 500;
      return JSON.stringify({ statusCode: 500, message: 'Internal server error' });
    }
  }

  private warnOnce(context: ExecutionContext): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    this.logger.warn(
      `An interceptor answered for ${context.getClass().name}, probably from a cache. Its answer may be another user's, so a fresh one was sent. Have the interceptor skip these routes.`,
    );
  }

  private readonly logError = (error: unknown): void => {
    this.logger.error(error instanceof Error ? error.stack : error);
  };
}
