import { createPublicKey } from 'node:crypto';

/**
 * The signature algorithms that a passkey may use, each with the kind of key that it needs and its hash
 * function. An `id` is the algorithm's number in COSE, the standard in which WebAuthn writes keys. Where
 * `hash` is `null`, the algorithm has no separate hash function.
 *
 * Add new entries only at the end. A challenge records which algorithms the server offered by their positions
 * in this list.
 */
export const ALGORITHMS = [
  { id: -7, name: 'ES256', key: 'P-256', hash: 'sha256' },
  { id: -257, name: 'RS256', key: 'RSA', hash: 'sha256' },
  { id: -8, name: 'EdDSA', key: 'Ed25519', hash: 'sha512' },
  { id: -35, name: 'ES384', key: 'P-384', hash: 'sha384' },
  { id: -36, name: 'ES512', key: 'P-521', hash: 'sha512' },
  { id: -258, name: 'RS384', key: 'RSA', hash: 'sha384' },
  { id: -259, name: 'RS512', key: 'RSA', hash: 'sha512' },
  { id: -37, name: 'PS256', key: 'RSA', hash: 'sha256' },
  { id: -38, name: 'PS384', key: 'RSA', hash: 'sha384' },
  { id: -39, name: 'PS512', key: 'RSA', hash: 'sha512' },
  { id: -65535, name: 'RS1', key: 'RSA', hash: 'sha1' },
  { id: -53, name: 'Ed448', key: 'Ed448', hash: null },
  { id: -48, name: 'ML-DSA-44', key: 'ML-DSA-44', hash: null },
  { id: -49, name: 'ML-DSA-65', key: 'ML-DSA-65', hash: null },
  { id: -50, name: 'ML-DSA-87', key: 'ML-DSA-87', hash: null },
] as const;

/** Every algorithm of the list, in the same order on every version of Node. */
export const ALGORITHM_IDS: readonly number[] = ALGORITHMS.map(({ id }) => id);

const ML_DSA_44_KEY_BYTES = 1312;

/**
 * Whether Node has ML-DSA, a post-quantum algorithm. That depends on its version and on the OpenSSL that it
 * was built with, so this tries to import a key. Any bytes of the right length are a valid public key.
 */
function hasMlDsa(): boolean {
  const pub = Buffer.alloc(ML_DSA_44_KEY_BYTES).toString('base64url');
  try {
    createPublicKey({ format: 'jwk', key: { kty: 'AKP', alg: 'ML-DSA-44', pub } });
    return true;
  } catch {
    return false;
  }
}

const HAS_ML_DSA = hasMlDsa();

/** The algorithms that the running Node can verify. The module offers and accepts no other. */
export const AVAILABLE_ALGORITHM_IDS: readonly number[] = ALGORITHMS.filter(
  ({ name }) => HAS_ML_DSA || !name.startsWith('ML-DSA'),
).map(({ id }) => id);

/** Whether the module knows the algorithm, but the running Node cannot verify it. */
export function isMissingFromNode(id: number): boolean {
  return ALGORITHM_IDS.includes(id) && !AVAILABLE_ALGORITHM_IDS.includes(id);
}

export const NODE_LACKS_ML_DSA = 'this build of Node lacks ML-DSA, which the current Node 24 has';
