import type { ExecutionContext } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import type { HttpExchange, PasskeyRequest, PasskeyResponse } from '../request/http-exchange.js';

interface GraphQlContext {
  req?: PasskeyRequest & { res?: PasskeyResponse };
  res?: PasskeyResponse;
  reply?: PasskeyResponse;
}

/** Some GraphQL drivers do not expose the response. Headers that are set on this one go nowhere. */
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
  // In a WebSocket or microservice handler, the sender writes the whole "request", so its `user` cannot be
  // trusted.
  throw new PasskeyError('unauthenticated', 'Passkeys guard HTTP requests only.');
}
