import { randomBytes } from 'node:crypto';

const POOL_BYTES = 4096;
let pool = Buffer.alloc(0);

/**
 * Returns random bytes from a pool that is filled 4 KiB at a time, because each call of `randomBytes` has a
 * high fixed cost. Node does the same for `randomUUID`. No byte is returned twice.
 */
export function pooledRandomBytes(length: number): Buffer {
  if (pool.length < length) pool = randomBytes(Math.max(POOL_BYTES, length));
  const bytes = pool.subarray(0, length);
  pool = pool.subarray(length);
  return bytes;
}
