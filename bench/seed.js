import { digest } from '../dist/esm/core/crypto/digest.js';
import { passkeyOf, RP_ID } from './passkeys.js';

const STAMP = '0'.repeat(32);

export const userOf = (id) => ({ id, name: `User ${id}`, email: `user${id}@bench.example` });

/** Users with one passkey and one session each, written as the package writes them. */
export async function seedOurs({ fill }, count) {
  const now = Date.now();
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
      stamp: STAMP,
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
  await fill('passkey_tokens', count, (n) =>
    tokenOf(`token ${n}`, n, now + 43_200_000 - count + n),
  );
}

/** What `count` logins of the first `users` users have left behind a day ago: a nonce and a token each. */
export async function seedExpiredLogins({ fill }, count, users) {
  const yesterday = Date.now() - 86_400_000;
  await fill('passkey_nonces', count, (n) => ({
    id: digest(`nonce ${n}`).slice(0, 32),
    expires_at: yesterday + n,
  }));
  await fill('passkey_tokens', count, (n) =>
    tokenOf(`expired token ${n}`, 1 + (n % users), yesterday + n),
  );
}

/** Gives the first user `count` more sessions, with their details. */
export async function seedSessions({ fill }, count) {
  const now = Date.now();
  await fill('passkey_tokens', count, (n) => ({
    ...tokenOf(`session ${n}`, 1, now + 43_200_000),
    verified_at: now - n,
  }));
  await fill('passkey_session_details', count, (n) => ({
    id: digest(`session ${n}`),
    is_trusted_device: false,
    ip: '192.0.2.1',
    user_agent:
      'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36',
  }));
}

function tokenOf(value, user, expiresAt) {
  return {
    id: digest(value),
    passkey_id: user,
    user_id: String(user),
    stamp: STAMP,
    user_verified: true,
    request_digest: '',
    verified_at: Date.now(),
    expires_at: expiresAt,
  };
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
