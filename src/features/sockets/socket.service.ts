import type { IncomingMessage } from 'node:http';
import {
  Catch,
  Injectable,
  Logger,
  type ArgumentsHost,
  type ExecutionContext,
  type OnModuleInit,
  type WsExceptionFilter,
} from '@nestjs/common';
import { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { PasskeyError } from '../../core/errors/passkey.error.js';
import { setupError } from '../../core/errors/setup-error.js';
import { RequestContext } from '../../nest/guard/execution-context.js';
import type { DeclaredRequirement } from '../../nest/guard/passkey-requirement.js';
import { checkedContextOfMessage, type SocketSupport } from '../../nest/guard/socket-support.js';
import { currentExpressSession } from './internals/express-session.js';
import {
  addFallbackFilterToGateways,
  addToMessageArguments,
  wsServersOf,
} from './internals/gateways.js';
import { HandshakeRequest } from './handshake-request.js';
import { waitInLine } from './message-order.js';
import {
  disconnect,
  handshakeOf,
  rememberUpgradeRequest,
  sendException,
  upgradeRequestOf,
} from './socket-client.js';

/** @see https://www.rfc-editor.org/rfc/rfc6455#section-7.4.1 */
const POLICY_VIOLATION = 1008;
const INTERNAL_ERROR = 1011;

/**
 * Presents a socket's handshake as an HTTP request, for one message or one check of the connection. Nothing of
 * a message's data can be reached from here.
 */
class HandshakeContext extends RequestContext<HandshakeRequest> {
  override readonly mayShareRequest = false;

  constructor(private readonly client: object) {
    super('a socket', new HandshakeRequest(handshakeOf(client)));
  }

  async loadExpressSession(): Promise<void> {
    this.request.session ??= await currentExpressSession(upgradeRequestOf(this.client));
  }
}

/** Without this filter, Nest would report a refusal to the client as "Internal server error". */
@Catch(PasskeyError)
class RefusalFilter implements WsExceptionFilter<PasskeyError> {
  catch(error: PasskeyError, host: ArgumentsHost): void {
    const message = host.switchToWs();
    sendException(message.getClient<object>(), {
      ...(error.getResponse() as object),
      cause: { pattern: message.getPattern() },
    });
  }
}

const REFUSAL_FILTER = new RefusalFilter();

/** Prepares the app's gateways for `PasskeyGuard`, and gives the guard their sockets as HTTP requests. */
@Injectable()
export class SocketService implements SocketSupport, OnModuleInit {
  constructor(
    private readonly config: ApplicationConfig,
    modules: ModulesContainer,
  ) {
    // This cannot wait for `onModuleInit`. By then, Nest has read the gateways' filters.
    addFallbackFilterToGateways(REFUSAL_FILTER, modules);
  }

  onModuleInit(): void {
    // The listener goes first, so that the handshake is known in the gateway's `handleConnection`.
    for (const server of wsServersOf(this.config))
      server.prependListener('connection', rememberUpgradeRequest);
  }

  contextOfMessage(message: ExecutionContext): RequestContext {
    const known = checkedContextOfMessage(message);
    if (known) return known;
    const created = new HandshakeContext(message.switchToWs().getClient<object>());
    addToMessageArguments(message.getArgs<unknown[]>(), created);
    return created;
  }

  async prepare(context: ExecutionContext, requirements: DeclaredRequirement[]): Promise<void> {
    if (!(context instanceof HandshakeContext)) return;
    // A proof in the handshake was made before the message, so it cannot confirm that message.
    if (requirements.some(({ confirm }) => confirm))
      throw setupError(
        'confirm: true does not work on a socket. Use an HTTP route for this action, or maxAgeMs.',
      );
    await context.loadExpressSession();
  }

  inOrderOfMessages<T>(message: ExecutionContext, check: () => T | Promise<T>): T | Promise<T> {
    return waitInLine(
      message.switchToWs().getClient<object>(),
      this.contextOfMessage(message),
      check,
    );
  }

  /**
   * An error is not thrown on, because not every version of Nest catches what `handleConnection` throws, and the socket
   * would stay open.
   */
  async checkConnection<T>(
    client: object,
    request: IncomingMessage | undefined,
    check: (context: RequestContext) => Promise<T>,
  ): Promise<T | undefined> {
    if (request) rememberUpgradeRequest(client, request);
    try {
      return await check(new HandshakeContext(client));
    } catch (error) {
      const isRefusal = error instanceof PasskeyError;
      if (!isRefusal) new Logger('Passkey').error(error);
      sendException(
        client,
        isRefusal ? (error.getResponse() as object) : { message: 'Internal server error' },
      );
      disconnect(client, isRefusal ? POLICY_VIOLATION : INTERNAL_ERROR);
      return undefined;
    }
  }
}
