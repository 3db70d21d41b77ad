import type { ConnectionPool } from '../../tables/running/pool-executor.js';
import { plain, type SqlConnection } from './driver.js';

export interface PooledConnection extends SqlConnection {
  /** Gives the connection back to the pool, or with `discard` closes it. Only the first call counts. */
  release(discard: boolean): void;
}

/** The methods of a pool that are the same for MySQL and PostgreSQL. */
export const ENDING_CONNECTIONS: Pick<
  ConnectionPool<PooledConnection>,
  'release' | 'rollBack' | 'cutOff'
> = {
  release(connection) {
    connection.release(false);
  },
  async rollBack(connection) {
    try {
      await connection.query(plain('ROLLBACK'));
    } catch {
      // The transaction may still be open, so the pool must not give this connection to anyone else.
      connection.release(true);
    }
  },
  // The app's code has the driver's own object, so only closing that can stop it. The database then rolls back.
  cutOff(connection) {
    connection.release(true);
  },
};

/** Makes a `release` method that does nothing after its first call. */
export function once(release: (discard: boolean) => void): PooledConnection['release'] {
  let isReleased = false;
  return (discard) => {
    if (!isReleased) release(discard);
    isReleased = true;
  };
}
