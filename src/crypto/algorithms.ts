/**
 * The COSE algorithms that can sign in, with the kind of key that each needs and the hash that it uses.
 * Challenges refer to them by position, so add to the end.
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
