import { setupError } from '../../../core/errors/setup-error.js';
import { PG } from '../../tables/internals/database-drivers.js';
import type { ConnectionPool } from '../../tables/pool-executor.js';
import { once, plain, SHARED_METHODS, type PooledConnection } from './driver.js';

/** The parts of a `pg` pool that the module uses. */
export interface PostgresPool {
  options?: { max?: number; binary?: boolean };
  connect(): Promise<PostgresClient>;
}

interface PostgresClient {
  query(
    config: object,
  ): Promise<{ command: string; rows: Record<string, string>[]; rowCount: number | null }>;
  release(): void;
  on(event: 'error', listener: () => void): unknown;
  off(event: 'error', listener: () => void): unknown;
}

const ALL_AS_TEXT = { getTypeParser: () => String };

export function postgresPool(pool: PostgresPool): ConnectionPool<PooledConnection> {
  return {
    ...SHARED_METHODS,
    driver: PG,
    source: pool,
    size: pool.options?.max ?? 10,
    connect: async () => toConnection(await pool.connect()),
    async begin(connection, isolation) {
      await connection.query(plain(isolation ? `BEGIN ISOLATION LEVEL ${isolation}` : 'BEGIN'));
    },
    async commit({ native }) {
      // After a statement has failed, PostgreSQL answers a COMMIT by rolling back, without an error.
      const { command } = await (native as PostgresClient).query({ text: 'COMMIT' });
      if (command !== 'COMMIT')
        throw setupError(
          'the transaction was rolled back, because one of its statements had failed.',
        );
    },
  };
}

function toConnection(client: PostgresClient): PooledConnection {
  // A client that loses its connection emits an error. While we hold it, the pool does not listen, and an
  // error without a listener would end the process.
  const onError = () => undefined;
  client.on('error', onError);
  return {
    native: client,
    raw: client,
    release: once(() => {
      client.release();
      client.off('error', onError);
    }),
    async query({ sql, parameters }) {
      const { rows, rowCount } = await client.query({
        text: sql,
        values: parameters,
        types: ALL_AS_TEXT,
      });
      return { rows, affected: rowCount ?? 0 };
    },
  };
}
