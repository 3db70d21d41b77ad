import type { ExecutionContext } from '@nestjs/common';
import { HandshakeRequest } from '../../request/handshake-request.js';
import { currentExpressSession } from '../../third-party-internals/express-session.js';
import { addToMessageArguments } from '../../third-party-internals/nest-gateways.js';
import { RequestContext } from '../request-context.js';
import { handshakeOf, upgradeRequestOf } from './socket-client.js';

/**
 * Presents a socket's handshake as an HTTP request, for one message or one check of the connection. Nothing of
 * a message's data can be reached from here.
 */
export class HandshakeContext extends RequestContext<HandshakeRequest> {
  constructor(private readonly client: object) {
    super('a socket', new HandshakeRequest(handshakeOf(client)));
  }

  async loadExpressSession(): Promise<void> {
    this.request.session ??= await currentExpressSession(upgradeRequestOf(this.client));
  }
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
