import type { IncomingMessage } from 'node:http';
import { Logger } from '@nestjs/common';
import { PasskeyError } from '../../errors/passkey.error.js';
import type { PasskeyRequirement } from '../passkey-requirement.js';
import { disconnect, sendException } from './socket-client.js';

/** The options of `PasskeyGuard.checkConnection`: what the socket must meet, and where its handshake is. */
export interface PasskeyConnectionOptions extends Omit<PasskeyRequirement, 'confirm'> {
  /**
   * On `ws`, the second argument of `handleConnection`. It is needed only if the gateway has a port of its
   * own and no `path`, or if your adapter does not extend Nest's `WsAdapter`.
   */
  request?: IncomingMessage;
}

/** @see https://www.rfc-editor.org/rfc/rfc6455#section-7.4.1 */
const POLICY_VIOLATION = 1008;
const INTERNAL_ERROR = 1011;

/**
 * Tells the client why its connection failed the check, and closes it. The error is not thrown on, because
 * not every version of Nest catches what `handleConnection` throws, and the socket would stay open.
 */
export function closeAfterFailedCheck(client: object, error: unknown): void {
  if (error instanceof PasskeyError) {
    sendException(client, error.getResponse() as object);
    disconnect(client, POLICY_VIOLATION);
    return;
  }
  new Logger('Passkey').error(error);
  sendException(client, { message: 'Internal server error' });
  disconnect(client, INTERNAL_ERROR);
}
