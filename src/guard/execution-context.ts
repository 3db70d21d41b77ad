import type { ExecutionContext } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import type { HttpExchange, PasskeyRequest, PasskeyResponse } from '../request/http-exchange.js';

interface GraphQlContext {
  req?: PasskeyRequest & { res?: PasskeyResponse };
  res?: PasskeyResponse;
  reply?: PasskeyResponse;
}

/**
 * A socket has no response, and some GraphQL drivers do not expose theirs. Headers that are set on this one
 * go nowhere.
 */
export const NO_RESPONSE: PasskeyResponse = { header: () => undefined };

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
  // In a microservice handler, the sender writes the whole "request", so its `user` cannot be trusted. Code
  // that is meant to work in a gateway calls `withHandshakeIfSocket` first.
  throw new PasskeyError('unauthenticated', 'Passkeys guard HTTP requests only.');
}
