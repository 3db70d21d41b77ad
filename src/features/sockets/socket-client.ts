import type { IncomingMessage } from 'node:http';
import { setupError } from '../../core/errors/setup-error.js';
import type { Handshake } from './handshake-request.js';

// This file holds all that differs between socket.io and ws.

interface SocketIoClient {
  handshake?: Handshake;
  request?: object;
  emit(event: string, data: object): unknown;
  disconnect(): unknown;
}

interface WsClient {
  readyState: number;
  send(text: string): void;
  close(code: number): void;
}

/** A client of ws does not keep the request that opened it. */
const upgradeRequests = new WeakMap<object, IncomingMessage>();

export function rememberUpgradeRequest(client: object, request: IncomingMessage): void {
  upgradeRequests.set(client, request);
}

/** Node's own request for the handshake, on which the app may have run middleware. */
export function upgradeRequestOf(client: object): object | undefined {
  return upgradeRequests.get(client) ?? (client as SocketIoClient).request;
}

export function handshakeOf(client: object): Handshake {
  const request = upgradeRequests.get(client);
  if (request && isWsClient(client))
    return { headers: request.headers, url: request.url, address: request.socket.remoteAddress };
  const { handshake } = client as SocketIoClient;
  if (handshake && !isWsClient(client)) return handshake;
  throw setupError(
    "this socket's handshake is unknown. Give its gateway a path, or call PasskeyGuard's checkConnection(client, { request }) in handleConnection(client, request).",
  );
}

/** Sends the event by which Nest reports an error, in the format of the client's adapter. */
export function sendException(client: object, fields: object): void {
  const data = { status: 'error', ...fields };
  if (isWsClient(client)) client.send(JSON.stringify({ event: 'exception', data }));
  else (client as SocketIoClient).emit('exception', data);
}

/** socket.io has no close codes. */
export function disconnect(client: object, closeCode: number): void {
  if (isWsClient(client)) client.close(closeCode);
  else (client as SocketIoClient).disconnect();
}

function isWsClient(client: object): client is WsClient {
  return typeof (client as Partial<WsClient>).readyState === 'number';
}
