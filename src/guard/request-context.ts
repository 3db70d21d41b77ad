import type { ExecutionContext } from '@nestjs/common';
import { setupError } from '../errors/setup-error.js';
import type { PasskeyRequest, PasskeyResponse } from '../request/http-exchange.js';
import { NO_RESPONSE } from './execution-context.js';

/**
 * An HTTP execution context for a check that Nest gave none. So that check is the same as a route's, and the
 * app's `authGuards` get the context that they expect.
 */
export class RequestContext<
  Request extends PasskeyRequest = PasskeyRequest,
> implements ExecutionContext {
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
