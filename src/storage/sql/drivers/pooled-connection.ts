import type { ConnectionPool } from '../../tables/pool-executor.js';
import { plain, type SqlConnection } from './driver.js';

export interface PooledConnection extends SqlConnection {
  /** The driver's own object. With `mysql2/promise`, `native` is a wrapper around it. */
  raw: object;
  /** Gives the connection back to the pool. Only the first call counts. */
  release(): void;
}

/** The methods of a pool that are the same for MySQL and PostgreSQL. */
export const SHARED_METHODS: Pick<
  ConnectionPool<PooledConnection>,
  'unwrap' | 'release' | 'ping' | 'rollBack'
> = {
  unwrap: ({ raw }) => raw,
  release(connection) {
    connection.release();
  },
  ping: (connection) => connection.query(plain('SELECT 1')),
  async rollBack(connection) {
    await connection.query(plain('ROLLBACK'));
  },
};

/** Makes a `release` method that does nothing after its first call. */
export function once(release: () => void): () => void {
  let isReleased = false;
  return () => {
    if (!isReleased) release();
    isReleased = true;
  };
}
