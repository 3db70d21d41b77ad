import { generateKeyPairSync } from 'node:crypto';

function canGenerate() {
  try {
    return !!generateKeyPairSync('ml-dsa-44');
  } catch {
    return false;
  }
}

/** Found in another way than the module finds it, so that a wrong answer there fails a test. */
export const HAS_ML_DSA = canGenerate();

/**
 * A suite for a Node that has ML-DSA, or for one that lacks it. No Node can run both kinds, so the other kind
 * does not count as skipped. CI runs the tests on one Node of each kind.
 */
export function describeWhereMlDsa(state: 'exists' | 'is missing', name, body) {
  if (HAS_ML_DSA === (state === 'exists')) describe(name, body);
}

/** The sizes of the public keys are those of FIPS 204. */
export const ML_DSA = [
  { name: 'ML-DSA-44', id: -48, keyBytes: 1312 },
  { name: 'ML-DSA-65', id: -49, keyBytes: 1952 },
  { name: 'ML-DSA-87', id: -50, keyBytes: 2592 },
];
