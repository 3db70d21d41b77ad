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

/** The sizes of the public keys are those of FIPS 204. */
export const ML_DSA = [
  { name: 'ML-DSA-44', id: -48, keyBytes: 1312 },
  { name: 'ML-DSA-65', id: -49, keyBytes: 1952 },
  { name: 'ML-DSA-87', id: -50, keyBytes: 2592 },
];
