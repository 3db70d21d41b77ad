import type { IncomingMessage } from 'node:http';
import type { ExecutionContext } from '@nestjs/common';
import { RequestContext } from './execution-context.js';
import type { DeclaredRequirement, PasskeyRequirement } from './passkey-requirement.js';

/** The options of `PasskeyGuard.checkConnection`: what the socket must meet, and where its handshake is. */
export interface PasskeyConnectionOptions extends Omit<PasskeyRequirement, 'confirm'> {
  /**
   * On `ws`, the second argument of `handleConnection`. It is needed only if the gateway has a port of its
   * own and no `path`, or if your adapter does not extend Nest's `WsAdapter`.
   */
  request?: IncomingMessage;
}

/**
 * All that `PasskeyGuard` needs in a WebSocket gateway. There it checks a socket's handshake as if that were
 * an HTTP request.
 */
export abstract class SocketSupport {
  /** The context in which a message is checked. It is the same for all of the message's guards. */
  abstract contextOfMessage(message: ExecutionContext): RequestContext;

  /** Runs before each check of such a context. It refuses a requirement that no socket can meet. */
  abstract prepare(context: ExecutionContext, requirements: DeclaredRequirement[]): Promise<void>;

  /** Holds the result of a check back until the socket's earlier messages have had theirs. */
  abstract inOrderOfMessages<T>(
    message: ExecutionContext,
    check: () => T | Promise<T>,
  ): T | Promise<T>;

  /** Runs a check outside a message. If that fails, it closes the socket and returns undefined. */
  abstract checkConnection<T>(
    client: object,
    request: IncomingMessage | undefined,
    check: (context: RequestContext) => Promise<T>,
  ): Promise<T | undefined>;
}

/**
 * `contextOfMessage` keeps its result among the message's arguments. The client's data is there too, but can
 * never be of that class.
 */
export function checkedContextOfMessage(message: ExecutionContext): RequestContext | undefined {
  return message
    .getArgs<unknown[]>()
    .find((argument): argument is RequestContext => argument instanceof RequestContext);
}
