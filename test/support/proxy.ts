import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A loopback relay to a real server, which a test can cut or stall without touching the server. */
export async function startProxy(target, defaultPort) {
  const { hostname, port } = new URL(target);
  /** Each socket, with the one that it is piped to. */
  const sockets = new Map();
  let atCommit;
  const server = createServer((near) => {
    const far = connect(Number(port) || defaultPort, hostname);
    near.on('data', (data) => {
      if (!atCommit || !/(?<!READ )COMMIT/.test(data)) return;
      const action = atCommit;
      atCommit = undefined;
      action(near, far);
    });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.set(from, to);
      from
        .on('error', () => to.destroy())
        .on('close', () => to.destroy())
        .pipe(to);
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: Object.assign(new URL(target), { host: `127.0.0.1:${server.address().port}` }).href,
    /** Stalls the connections that are open. New ones still work. */
    hang: () => sockets.forEach((socket) => socket.unpipe()),
    resume: () => sockets.forEach((to, from) => from.pipe(to)),
    /** Calls `action` with the client's and the server's socket, just before the next COMMIT is passed on. */
    atNextCommit: (action) => (atCommit = action),
    async stop() {
      sockets.forEach((socket) => socket.destroy());
      await new Promise((done) => server.close(done));
    },
  };
}
