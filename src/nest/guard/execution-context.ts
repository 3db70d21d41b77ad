import type { ExecutionContext, Type } from '@nestjs/common';
import { ContextIdFactory, type ContextId, type ModuleRef } from '@nestjs/core';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import { setupError } from '../../core/errors/setup-error.js';
import type {
  HttpExchange,
  PasskeyRequest,
  PasskeyResponse,
} from '../../core/request/http-exchange.js';

interface GraphQlContext {
  req?: PasskeyRequest & { res?: PasskeyResponse };
  res?: PasskeyResponse;
  reply?: PasskeyResponse;
}

/**
 * A socket has no response, and some GraphQL drivers do not expose theirs. Headers that are set on this one
 * go nowhere.
 */
const NO_RESPONSE: PasskeyResponse = { header: () => undefined };

/**
 * The HTTP request and response of a controller or a GraphQL resolver. It refuses any other kind of context.
 */
export function exchangeOf(context: ExecutionContext): HttpExchange {
  const type = context.getType<string>();
  if (type === 'http') {
    const http = context.switchToHttp();
    return { request: http.getRequest(), response: http.getResponse() };
  }
  const graphql =
    type === 'graphql' ? context.getArgByIndex<GraphQlContext | undefined>(2) : undefined;
  if (graphql?.req?.headers)
    return {
      request: graphql.req,
      response: graphql.res ?? graphql.reply ?? graphql.req.res ?? NO_RESPONSE,
    };
  // In a microservice handler, the sender writes the whole "request", so its `user` cannot be trusted.
  throw new PasskeyError('unauthenticated', 'Passkeys guard HTTP requests only.');
}

/**
 * An HTTP execution context for a check that Nest gave none. So that check is the same as a route's, and the
 * app's `authGuards` get the context that they expect.
 */
export class RequestContext<
  Request extends PasskeyRequest = PasskeyRequest,
> implements ExecutionContext {
  /** Whether other handlers may be using the same request, as GraphQL's resolvers do. */
  readonly mayShareRequest: boolean = true;
  private readonly args: unknown[];

  /** @param subject - What the debug log calls the check. */
  constructor(
    readonly subject: string,
    protected readonly request: Request,
    response: PasskeyResponse = { ...NO_RESPONSE },
  ) {
    this.args = [request, response, () => undefined];
  }

  // Nest's interface lets the caller choose each of these types.
  getType = (() => 'http') as ExecutionContext['getType'];
  getArgs = (() => this.args) as ExecutionContext['getArgs'];
  getArgByIndex = ((index: number) => this.args[index]) as ExecutionContext['getArgByIndex'];
  getClass = (() => RequestContext) as ExecutionContext['getClass'];
  getHandler = () => RequestContext;
  switchToHttp = (() => ({
    getRequest: () => this.args[0],
    getResponse: () => this.args[1],
    getNext: () => this.args[2],
  })) as ExecutionContext['switchToHttp'];
  switchToWs = onlyHttp;
  switchToRpc = onlyHttp;
}

function onlyHttp(): never {
  throw setupError(
    "authGuards get an HTTP request, also for a socket's handshake. Use switchToHttp().",
  );
}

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

/**
 * Adds the header `WWW-Authenticate` to the response, if the error says that a token is missing or invalid. An exception
 * cannot carry a header itself.
 *
 * @see https://www.rfc-editor.org/rfc/rfc6750#section-3
 */
export function addWwwAuthenticate(context: ExecutionContext, error: unknown): void {
  const isTokenRefused = error instanceof PasskeyError && error.code === 'unauthenticated';
  if (isTokenRefused && context.getType() === 'http')
    exchangeOf(context).response.header('WWW-Authenticate', 'Bearer');
}
