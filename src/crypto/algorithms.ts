/**
 * The signature algorithms that a passkey may use, each with the kind of key that it needs and its hash
 * function. An `id` is the algorithm's number in COSE, the standard in which WebAuthn writes keys.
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
] as const;

export const ALGORITHM_IDS: readonly number[] = ALGORITHMS.map(({ id }) => id);
