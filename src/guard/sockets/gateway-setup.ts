import { Catch, type ArgumentsHost, type WsExceptionFilter } from '@nestjs/common';
import type { ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { PasskeyError } from '../../errors/passkey.error.js';
import {
  addFallbackFilterToGateways,
  wsServersOf,
} from '../../third-party-internals/nest-gateways.js';
import { rememberUpgradeRequest, sendException } from './socket-client.js';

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

export function reportRefusalsInGateways(modules: ModulesContainer): void {
  addFallbackFilterToGateways(REFUSAL_FILTER, modules);
}

export function rememberWsHandshakes(config: ApplicationConfig): void {
  // The listener goes first, so that the handshake is known in the gateway's `handleConnection`.
  for (const server of wsServersOf(config))
    server.prependListener('connection', rememberUpgradeRequest);
}
