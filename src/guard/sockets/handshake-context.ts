import type { ExecutionContext } from '@nestjs/common';
import { setupError } from '../../errors/setup-error.js';
import { HandshakeRequest } from '../../request/handshake-request.js';
import { currentExpressSession } from '../../third-party-internals/express-session.js';
import { addToMessageArguments } from '../../third-party-internals/nest-gateways.js';
import { NO_RESPONSE } from '../execution-context.js';
import { handshakeOf, upgradeRequestOf } from './socket-client.js';

/**
 * Presents a socket's handshake as an HTTP request, for one message or one check of the connection. So a
 * socket goes through the same checks as a route, and the app's `authGuards` get the context that they
 * expect. Nothing of a message's data can be reached from here.
 */
export class HandshakeContext implements ExecutionContext {
  private readonly request: HandshakeRequest;
  private readonly args: unknown[];

  constructor(private readonly client: object) {
    this.request = new HandshakeRequest(handshakeOf(client));
    this.args = [this.request, { ...NO_RESPONSE }, () => undefined];
  }

  async loadExpressSession(): Promise<void> {
    this.request.session ??= await currentExpressSession(upgradeRequestOf(this.client));
  }

  // Nest's interface lets the caller choose each of these types.
  getType = (() => 'http') as ExecutionContext['getType'];
  getArgs = (() => this.args) as ExecutionContext['getArgs'];
  getArgByIndex = ((index: number) => this.args[index]) as ExecutionContext['getArgByIndex'];
  getClass = (() => HandshakeContext) as ExecutionContext['getClass'];
  getHandler = () => HandshakeContext;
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
    'in a gateway, authGuards get the handshake as an HTTP request. Use switchToHttp().',
  );
}

/**
 * In a gateway, returns the message's `HandshakeContext`, which is the same for all of the message's guards
 * and parameters. Any other context is returned as it is.
 */
export function withHandshakeIfSocket(context: ExecutionContext): ExecutionContext {
  if (context.getType() !== 'ws') return context;
  const args = context.getArgs<unknown[]>();
  // The client's data is among the arguments, but it can never be an instance of this class.
  const known = args.find((argument) => argument instanceof HandshakeContext);
  if (known) return known;
  const created = new HandshakeContext(context.switchToWs().getClient<object>());
  addToMessageArguments(args, created);
  return created;
}
