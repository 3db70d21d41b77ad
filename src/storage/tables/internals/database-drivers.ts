// Neither pg nor mysql2 has a public way to cancel a statement, or to close a connection whose server has gone silent.

import { connect, type Socket } from 'node:net';

/** What the module needs from a driver in order to give a connection up. Each takes the driver's own objects. */
export interface DriverInternals {
  /**
   * Asks the server, on a new connection, to stop the running statement. It gives up when the signal aborts. The
   * connection sends nothing more, or its next statement could start just after the cancellation.
   */
  cancel(connection: object, signal: AbortSignal): Promise<void>;
  /**
   * Closes the socket, and drops what it has not sent. The connection must still be released, and its pool then
   * forgets it.
   */
  close(connection: object): void;
  /** It is undefined if the pool does not tell. */
  countIdle(pool: object | undefined): number | undefined;
}

interface PgClient {
  host: string;
  port: number;
  processID: number;
  secretKey: number;
  /** A client of `pg-native` has none. */
  connection?: { stream: Socket };
  end(callback: () => void): void;
}

const CANCEL_REQUEST_CODE = 80877102;

export const PG: DriverInternals = {
  /** @see https://www.postgresql.org/docs/current/protocol-flow.html#PROTOCOL-FLOW-CANCELING-REQUESTS */
  async cancel(client, signal) {
    const { host, port, processID, secretKey, connection } = client as PgClient;
    if (!connection) return;
    connection.stream.cork();
    const request = Buffer.alloc(16);
    for (const [index, value] of [16, CANCEL_REQUEST_CODE, processID, secretKey].entries())
      request.writeInt32BE(value, 4 * index);
    // After a failover, the name may stand for another server than the one that runs the statement.
    const { remoteAddress = host, remotePort = port } = connection.stream;
    const socket = host.startsWith('/')
      ? connect({ path: `${host}/.s.PGSQL.${port}`, signal })
      : connect({ host: remoteAddress, port: remotePort, signal });
    socket.on('error', () => undefined).write(request);
    await new Promise((closed) => socket.resume().on('close', closed));
  },
  close(client) {
    (client as PgClient).connection?.stream.destroy();
    (client as PgClient).end(() => undefined);
  },
  countIdle: (pool) => (pool as { idleCount?: number } | undefined)?.idleCount,
};

interface MysqlConnection {
  threadId: number;
  config: object;
  /** TypeORM 0.3 may use the older package `mysql`, whose connections have none. */
  stream?: Socket;
  _command?: { sql?: string };
  query(sql: string, values: unknown[], callback: (error: unknown, rows: unknown) => void): void;
  on(event: 'error', listener: () => void): MysqlConnection;
  destroy(): void;
}

type MysqlConnectionClass = new (pool: undefined, options: { config: object }) => MysqlConnection;

const FOUND_ROWS = 2;

/** Whether a pool of mysql2 was given the flag `-FOUND_ROWS`, in its options or in its URL. */
export function lacksFoundRows(pool: object | undefined): boolean {
  const { config } = (pool ?? {}) as { config?: { connectionConfig?: { clientFlags?: number } } };
  return ((config?.connectionConfig?.clientFlags ?? FOUND_ROWS) & FOUND_ROWS) === 0;
}

export const MYSQL2: DriverInternals = {
  async cancel(connection, signal) {
    const { threadId, config, stream, _command: command } = connection as MysqlConnection;
    stream?.cork();
    const start = /^[ -~]{1,60}/.exec(command?.sql?.trimStart() ?? '')?.[0];
    if (!start) return;
    // This connection is outside the pool, in which others may be waiting.
    const other = new (connection.constructor as MysqlConnectionClass)(undefined, { config });
    other.on('error', () => undefined);
    const query = (sql: string, ...values: unknown[]) =>
      new Promise((resolve) => {
        signal.addEventListener('abort', resolve);
        other.query(sql, values, (_, rows) => {
          resolve(rows);
        });
      });
    // Behind a load balancer, this may be another server, on which the same id is somebody else's.
    const found = await query(
      'SELECT 1 FROM information_schema.PROCESSLIST WHERE ID = ? AND LOCATE(?, INFO) > 0',
      threadId,
      start,
    );
    if (Array.isArray(found) && found.length > 0) await query('KILL QUERY ?', threadId);
    // The server counts a connection that ends without a goodbye as aborted, which is harmless.
    MYSQL2.close(other);
  },
  close(connection) {
    const own = (connection as MysqlConnection).on('error', () => undefined);
    // Without an error, mysql2 would never answer the commands in its queue, such as that of `pool.end()`.
    own.stream?.destroy(new Error('The connection was closed after a timeout.'));
    own.destroy();
  },
  countIdle: (pool) =>
    (pool as { _freeConnections?: { length: number } } | undefined)?._freeConnections?.length,
};
