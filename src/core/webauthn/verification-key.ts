import type { KeyObject } from 'node:crypto';
import { ALGORITHMS, AVAILABLE_ALGORITHM_IDS } from '../crypto/algorithms.js';
import { setupError } from '../errors/setup-error.js';
import { readCborMap } from './authenticator-data.js';
import {
  ALGORITHM_LABEL,
  importKey,
  keyKindOf,
  unsupportedAlgorithm,
  type CoseKey,
} from './public-key.js';

/** A public key, with the settings that `node:crypto` needs to verify a signature with it. */
export interface VerificationKey {
  key: KeyObject;
  /** The hash function. It is `null` for Ed25519, Ed448 and ML-DSA, which do their own hashing. */
  hash: string | null;
  /** Whether an RSA signature uses PSS padding instead of PKCS #1 v1.5. */
  usesPss: boolean;
}

/**
 * Reads a stored public key, which is in COSE, WebAuthn's format for keys. This is less strict than
 * `checkPublicKey` is in a registration, because an app may give `WebAuthnService` a key that other software
 * accepted. A damaged key is the server's fault and not the client's, so that error is not a `PasskeyError`.
 */
export function readVerificationKey(bytes: Uint8Array): VerificationKey {
  const cose = decodeCoseLeniently(bytes);
  const key = cose && readKey(cose);
  if (key) return key;
  const id = cose?.get(ALGORITHM_LABEL);
  if (typeof id === 'number' && !AVAILABLE_ALGORITHM_IDS.includes(id))
    throw unsupportedAlgorithm(id, AVAILABLE_ALGORITHM_IDS);
  throw setupError('could not check a signature, since the stored public key is damaged.');
}

/** Where a key should have a byte string, this also accepts an array of numbers, as SimpleWebAuthn does. */
function decodeCoseLeniently(bytes: Uint8Array): CoseKey | undefined {
  try {
    const cose = readCborMap(bytes, 'The public key');
    for (const [label, value] of cose)
      if (Array.isArray(value)) cose.set(label, Uint8Array.from(value, Number));
    return cose;
  } catch {
    return undefined;
  }
}

/**
 * For an elliptic-curve key, the algorithm that the key names only selects the hash function. It does not
 * have to match the key's curve. SimpleWebAuthn accepts such keys too.
 */
function readKey(cose: CoseKey): VerificationKey | undefined {
  const kind = keyKindOf(cose);
  const key = kind && importKey(cose, kind);
  if (!key) return undefined;
  if (key.asymmetricKeyType !== 'ec' && kind !== 'RSA') return { key, hash: null, usesPss: false };
  const algorithm = ALGORITHMS.find(({ id }) => id === cose.get(ALGORITHM_LABEL));
  if (!algorithm?.hash || (kind === 'RSA' && algorithm.key !== 'RSA')) return undefined;
  return { key, hash: algorithm.hash, usesPss: kind === 'RSA' && algorithm.name.startsWith('PS') };
}
