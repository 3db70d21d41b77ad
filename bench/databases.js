import { randomBytes } from 'node:crypto';
import { createConnection } from 'mysql2/promise';
import { digest } from '../dist/esm/crypto/digest.js';
import { passkeyOf, RP_ID } from './passkeys.js';

const SERVER = process.env.TEST_MYSQL_URL ?? 'mysql://root@127.0.0.1:3306/';
const BATCH_ROWS = 2000;

/** An empty database, which `drop` removes. */
export async function createDatabase() {
  const name = `passkey_test_bench_${randomBytes(4).toString('hex')}`;
  const connection = await createConnection(SERVER);
  await connection.query(`CREATE DATABASE ${name}`);
  await connection.query(`USE ${name}`);
  return {
    url: new URL(name, SERVER).href,
    query: async (sql) => (await connection.query(sql))[0],
    drop: () => connection.query(`DROP DATABASE ${name}`).finally(() => connection.end()),
    async fill(table, count, rowOf) {
      for (let first = 1; first <= count; first += BATCH_ROWS) {
        const rows = Array.from({ length: Math.min(BATCH_ROWS, count - first + 1) }, (_, index) =>
          rowOf(first + index),
        );
        await connection.query('INSERT INTO ?? (??) VALUES ?', [
          table,
          Object.keys(rows[0]),
          rows.map(Object.values),
        ]);
      }
      await connection.query('ANALYZE TABLE ??', [table]);
    },
  };
}

export const userOf = (id) => ({ id, name: `User ${id}`, email: `user${id}@bench.example` });

/** Users with one passkey and one session each, written as the package writes them. */
export async function seedOurs({ fill }, count) {
  const [stamp, now] = ['0'.repeat(32), Date.now()];
  await fill('users', count, userOf);
  await fill('passkey_credentials', count, (n) => {
    const { id, userHandle, cose } = passkeyOf(n);
    return {
      id: n,
      user_id: n,
      ordinal: 1,
      rp_id: RP_ID,
      credential_id: id,
      credential_hash: digest(RP_ID, id),
      public_key: cose.toString('base64url'),
      algorithm: -7,
      user_handle: userHandle,
      counter: 0,
      last_nonce: '',
      label: 'Passkey',
      enabled: true,
      stamp,
      transports: '["internal"]',
      aaguid: '00000000-0000-0000-0000-000000000000',
      backup_eligible: false,
      backed_up: false,
      uv_initialized: true,
      attestation: '{"format":"none","type":"none","trustPath":[],"trusted":false}',
      capabilities: '{}',
      metadata: '{}',
      created_at: now,
      last_used_at: 0,
    };
  });
  await fill('passkey_tokens', count, (n) => ({
    id: digest(`token ${n}`),
    passkey_id: n,
    user_id: String(n),
    stamp,
    user_verified: true,
    request_digest: '',
    verified_at: now,
    expires_at: now + 43_200_000 - count + n,
  }));
}

export async function seedBetterAuth({ fill }, count) {
  const dates = { createdAt: new Date(), updatedAt: new Date() };
  await fill('user', count, (n) => ({ ...userOf(String(n)), emailVerified: true, ...dates }));
  await fill('passkey', count, (n) => {
    const { id, cose } = passkeyOf(n);
    return {
      id: String(n),
      userId: String(n),
      credentialID: id,
      publicKey: cose.toString('base64'),
      counter: 0,
      deviceType: 'singleDevice',
      backedUp: false,
      transports: 'internal',
    };
  });
}
