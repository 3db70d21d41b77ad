import { once } from 'node:events';
import { IoAdapter } from '@nestjs/platform-socket.io';
import { WsAdapter } from '@nestjs/platform-ws';
import { io } from 'socket.io-client';
import { WebSocket } from 'ws';

const open = [];

afterEach(() => {
  for (const client of open.splice(0)) client.close();
});

/** A real client of either library. `next` gives the `{ event, data }` that the server sends, in order. */
class SocketClient {
  unread = [];
  readers = [];

  constructor(
    public send,
    public close,
    public closed,
  ) {
    open.push(this);
  }

  receive(message) {
    if (this.readers.length > 0) this.readers.shift()(message);
    else this.unread.push(message);
  }

  async next() {
    return this.unread.shift() ?? new Promise((resolve) => this.readers.push(resolve));
  }

  ask(event, data?) {
    this.send(event, data);
    return this.next();
  }
}

function socketIo(transport) {
  return {
    name: `socket.io by ${transport}`,
    configure: (nest, fields?) =>
      nest.useWebSocketAdapter(Object.assign(new IoAdapter(nest), fields)),
    /** `as` holds a `token` and a `proof`, which are sent as a browser would, and any headers. */
    async connect(url, { token, proof, auth, query, ...extraHeaders } = {}) {
      const socket = io(url, {
        transports: [transport],
        auth: { token, proof, ...auth },
        query,
        extraHeaders,
        forceNew: true,
        reconnection: false,
      });
      const client = new SocketClient(
        (event, data) => socket.emit(event, data),
        () => socket.close(),
        new Promise((resolve) => socket.on('disconnect', resolve)),
      );
      socket.onAny((event, data) => client.receive({ event, data }));
      await new Promise((resolve, reject) =>
        socket.on('connect', resolve).on('connect_error', reject),
      );
      return client;
    },
  };
}

export const SOCKET_IO = socketIo('websocket');
export const POLLING = socketIo('polling');

export const WS = {
  name: 'ws',
  configure: (nest, fields?) =>
    nest.useWebSocketAdapter(Object.assign(new WsAdapter(nest), fields)),
  async connect(url, { token, proof, query, ...headers } = {}) {
    delete headers.auth; // Only socket.io has this option.
    const subprotocols = [
      'passkey',
      token && `passkey.token.${encodeURIComponent(token)}`,
      proof && `passkey.proof.${proof}`,
    ].filter(Boolean);
    const socket = new WebSocket(`${url}?${new URLSearchParams(query)}`, subprotocols, { headers });
    const client = new SocketClient(
      (event, data) => socket.send(JSON.stringify({ event, data })),
      () => socket.terminate(),
      new Promise((resolve) => socket.on('close', resolve)),
    );
    socket.on('message', (text) => client.receive(JSON.parse(text)));
    await once(socket, 'open');
    return client;
  },
};

export function expectSocketRefusal(message, code) {
  expect(message).toMatchObject({ event: 'exception', data: { status: 'error', code } });
}
