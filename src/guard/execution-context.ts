import type { ExecutionContext } from '@nestjs/common';
import { PasskeyError } from '../errors/passkey.error.js';
import type { HttpExchange, PasskeyRequest, PasskeyResponse } from '../request/http-exchange.js';

interface GraphQlContext {
  req?: PasskeyRequest & { res?: PasskeyResponse };
  res?: PasskeyResponse;
  reply?: PasskeyResponse;
}

/** For a GraphQL driver that keeps the response to itself. */
const NO_RESPONSE: PasskeyResponse = { header: () => undefined };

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
  // In a message handler the "request" is the sender's own data, `user` included.
  throw new PasskeyError('unauthenticated', 'Passkeys guard HTTP requests only.');
}
