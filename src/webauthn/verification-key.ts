import { createPublicKey, type KeyObject } from 'node:crypto';
import { ALGORITHM_IDS, ALGORITHMS } from '../crypto/algorithms.js';
import { toBase64Url } from '../crypto/base64.js';
import { setupError } from '../errors/setup-error.js';
import { readCborMap } from './authenticator-data.js';
import {
  ALGORITHM,
  importKey,
  KEY_TYPE,
  kindOf,
  unsupportedAlgorithm,
  type CoseKey,
} from './public-key.js';

/** A key, and how `node:crypto` must check a signature with it. */
export interface VerificationKey {
  key: KeyObject;
  /** Null where the algorithm hashes for itself. */
  hash: string | null;
  usesPss: boolean;
}

/** No ML-DSA key can be registered, but a caller of `WebAuthnService` may bring one. Node 24 reads them. */
const ML_DSA = {
  type: 7,
  publicPart: -1,
  names: new Map<unknown, string>([
    [-48, 'ML-DSA-44'],
    [-49, 'ML-DSA-65'],
    [-50, 'ML-DSA-87'],
  ]),
};

/**
 * Reads a stored COSE key. It is less strict than a registration, since an app may hand `WebAuthnService` a key
 * that other software accepted. A key that cannot be read is the server's failure, not the client's.
 */
export function readVerificationKey(bytes: Uint8Array): VerificationKey {
  const cose = readLeniently(bytes);
  const key = cose && (readClassicalKey(cose) ?? readMlDsaKey(cose));
  if (key) return key;
  const id = cose?.get(ALGORITHM);
  if (typeof id === 'number' && !ALGORITHM_IDS.includes(id))
    throw unsupportedAlgorithm(id, ALGORITHM_IDS);
  throw setupError('could not check a signature, since the stored public key is damaged.');
}

/** Takes a list of numbers for a byte string, as SimpleWebAuthn does. */
function readLeniently(bytes: Uint8Array): CoseKey | undefined {
  try {
    const cose = readCborMap(bytes, 'The public key');
    for (const [label, value] of cose)
      if (Array.isArray(value)) cose.set(label, Uint8Array.from(value, Number));
    return cose;
  } catch {
    return undefined;
  }
}

/** For a key on a curve, the algorithm gives only the hash and need not fit the curve, as in SimpleWebAuthn. */
function readClassicalKey(cose: CoseKey): VerificationKey | undefined {
  const kind = kindOf(cose);
  const key = kind && importKey(cose, kind);
  if (!key) return undefined;
  if (kind === 'Ed25519') return { key, hash: null, usesPss: false };
  const algorithm = ALGORITHMS.find(({ id }) => id === cose.get(ALGORITHM));
  if (!algorithm || (kind === 'RSA' && algorithm.key !== 'RSA')) return undefined;
  return { key, hash: algorithm.hash, usesPss: kind === 'RSA' && algorithm.name.startsWith('PS') };
}

function readMlDsaKey(cose: CoseKey): VerificationKey | undefined {
  const [alg, bytes] = [ML_DSA.names.get(cose.get(ALGORITHM)), cose.get(ML_DSA.publicPart)];
  if (cose.get(KEY_TYPE) !== ML_DSA.type || !alg || !(bytes instanceof Uint8Array))
    return undefined;
  try {
    const key = createPublicKey({
      format: 'jwk',
      key: { kty: 'AKP', alg, pub: toBase64Url(bytes) },
    });
    return { key, hash: null, usesPss: false };
  } catch {
    return undefined;
  }
}
