/**
 * The COSE algorithms that can sign in, with the kind of key that each needs.
 * Challenges refer to them by position, so add to the end.
 */
export const ALGORITHMS = [
  { id: -7, key: 'P-256' }, // ES256
  { id: -257, key: 'RSA' }, // RS256
  { id: -8, key: 'Ed25519' }, // EdDSA
  { id: -35, key: 'P-384' }, // ES384
  { id: -36, key: 'P-521' }, // ES512
  { id: -258, key: 'RSA' }, // RS384
  { id: -259, key: 'RSA' }, // RS512
  { id: -37, key: 'RSA' }, // PS256
  { id: -38, key: 'RSA' }, // PS384
  { id: -39, key: 'RSA' }, // PS512
  { id: -65535, key: 'RSA' }, // RS1
] as const;

export const ALGORITHM_IDS: readonly number[] = ALGORITHMS.map(({ id }) => id);
